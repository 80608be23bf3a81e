#include <algorithm>
#include <cstdlib>

#include "cli/shell.h"

#include "tdoped/io/files.h"

namespace tdoped {
namespace {

class GroundCommand : public Shell {};

TEST_F(GroundCommand, AnFcidumpNamesTheSectorUnlessFlagsDo) {
  const std::string dimer = "&FCI NORB=2,NELEC=2,MS2=2 /\n4 1 1 1 1\n4 2 2 2 2\n-1 2 1 0 0\n";
  folder.write("triplet.fcidump", dimer);
  for (const char* engine : {"dense", "compressed"}) {
    const auto ground = [&](const std::string& flags) {
      return tdoped(std::string("ground triplet.fcidump --engine ") + engine + flags);
    };
    EXPECT_NEAR(ground("")["energy"], 0, 1e-12);
    EXPECT_NEAR(ground(" --twice-spin 0")["energy"], 2 - std::sqrt(8), 1e-12);
    EXPECT_NEAR(ground(" --particles 2")["energy"], 2 - std::sqrt(8), 1e-12);
    EXPECT_NEAR(ground(" --particles 3 --twice-spin -1")["occupations"][1], 1, 1e-12);
    const auto lowest = ground(" --particles any");
    EXPECT_NEAR(lowest["energy"], -1, 1e-12);
    EXPECT_EQ(lowest["particles"], 1);
    EXPECT_EQ(lowest["engine"], engine);
    EXPECT_THAT(lowest["warnings"].dump(), HasSubstr("degenerate"));
  }
}

TEST_F(GroundCommand, ALargeStateIsSavedSampledAndLearned) {
  const auto found =
      tdoped("ground --model anderson --modes 40 --accuracy 1e-7 --max-core 8 -o g.npz");
  EXPECT_EQ(found["engine"], "compressed");
  EXPECT_EQ(found["converged"], true);
  EXPECT_EQ(found["particles"], 20);
  EXPECT_EQ(found["error_bound_to"], "variational state");
  EXPECT_LT(found["energy_estimate"], found["energy"]);
  const double bound = found["error_bound"];
  EXPECT_GT(bound, 1e-3);
  EXPECT_LT(bound, 0.02);
  const auto saved = tdoped("analyze g.npz");
  EXPECT_EQ(saved["nullity"], 8);
  EXPECT_NEAR(saved["error_bound"], bound, 1e-9);
  EXPECT_LE(largest_difference(saved["normal_eigenvalues"], found["normal_eigenvalues"]),
            2 * bound);
  const auto counts = tdoped("sample g.npz --shots 5")["counts"];
  ASSERT_FALSE(counts.empty());
  for (const auto& entry : counts.items()) EXPECT_EQ(std::ranges::count(entry.key(), '1'), 20);
  EXPECT_EQ(tdoped("learn g.npz --nullity 4 --epsilon 0.4")["certified"], true);
}

TEST_F(GroundCommand, ACappedDenseStateKeepsATrueBound) {
  std::ignore = tdoped("ground --model anderson --modes 12 -o whole.npz");
  const auto capped = tdoped("ground --model anderson --modes 12 --max-core 4 -o capped.npz");
  EXPECT_THAT(capped["warnings"].dump(), HasSubstr("a core of 4 modes"));
  EXPECT_NEAR(tdoped("distance whole.npz capped.npz")["trace_distance"],
              tdoped("analyze capped.npz")["error_bound"], 2e-6);
}

TEST_F(GroundCommand, TheResultDoesNotDependOnTheThreads) {
  for (const char* flags :
       {"--modes 200 --accuracy 1e-8", "--modes 22 --particles 10 --twice-spin 0"}) {
    const std::string command = std::string("ground --model anderson ") + flags + " --threads ";
    const auto one = tdoped(command + "1");
    const auto three = tdoped(command + "3");
    EXPECT_EQ(one["energy"], three["energy"]);
    EXPECT_LT(largest_difference(one["occupations"], three["occupations"]), 1e-13);
  }
}

TEST_F(GroundCommand, LimitsAndRefusals) {
  const auto hurried = tdoped("ground --model anderson --modes 24 --seconds 0");
  EXPECT_EQ(hurried["converged"], false);
  EXPECT_THAT(hurried["warnings"].dump(), HasSubstr("limit of time"));
  EXPECT_EQ(tdoped("ground --model anderson --modes 24 --memory-limit 50M")["engine"],
            "compressed");
  expect_refusal("tdoped ground --model tfim --modes 8 --engine compressed", 2,
                 "conserves the number");
  expect_refusal("tdoped ground --model tfim --modes 8 --particles 4", 2, "does not conserve");
  expect_refusal("tdoped ground --model tfim --modes 80", 3, "neither engine takes H");
  expect_refusal("tdoped ground --model anderson --modes 60 --engine dense", 3, "memory limit");
  expect_refusal("tdoped ground --model anderson --modes 8 --particles 9", 2, "cannot hold");
}

// TDOPED_INPUTS names a folder with real/expected.json and the files that it lists.
TEST_F(GroundCommand, PublishedEnergies) {
  const char* inputs = std::getenv("TDOPED_INPUTS");
  if (inputs == nullptr) GTEST_SKIP() << "TDOPED_INPUTS is not set";
  std::filesystem::create_directory_symlink(std::filesystem::path(inputs) / "real",
                                            folder / "real");
  const auto published = nlohmann::json::parse(read_text(folder / "real/expected.json"));
  const auto expect_within = [&](const std::string& name, std::string flags, double tolerance) {
    const auto& entry = published.at(name);
    if (entry.contains("particles")) flags += " --particles " + entry["particles"].dump();
    const double excess = tdoped("ground real/" + name + " " + flags)["energy"].get<double>() -
                          entry["energy"].get<double>();
    EXPECT_LE(excess, tolerance) << name << " " << flags;
    EXPECT_GE(excess, -1e-10) << name << " " << flags;
  };
  for (const char* name : {"h2.fcidump", "lih.fcidump", "SB-IMP_9.data", "SB-DMFT-MT-AHF_9.data"}) {
    expect_within(name, "--engine dense", 1e-10);
    expect_within(name, "--engine compressed", 1e-8);
  }
  expect_within("TB-DMFT_9.data", "--accuracy 3e-7", 1e-6);
  expect_within("TB-DMFT_119.data", "--accuracy 3e-4", 1e-3);
  expect_within("anderson64.fcidump", "--accuracy 1e-3", 3.3e-3);
}

}  // namespace
}  // namespace tdoped
