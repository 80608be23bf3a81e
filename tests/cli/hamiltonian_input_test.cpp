#include <cmath>

#include <fmt/format.h>

#include "cli/shell.h"

namespace tdoped {
namespace {

class HamiltonianInputs : public Shell {
 protected:
  HamiltonianInputs() {
    std::filesystem::create_directory_symlink(source_path("tests/fixtures/hamiltonians/hard"),
                                              folder / "hard");
  }
};

TEST_F(HamiltonianInputs, FilesOfOtherProgramsHaveTheirEnergies) {
  for (const auto& [name, energy] :
       {std::pair{"momentum_hubbard.fcidump", -2.102748},
        {"odd_electrons.fcidump", -1.236068},
        {"odd_electrons.fcidump --particles 3 --twice-spin 1", -1.236068},
        {"general.fcidump", -0.828427},
        {"syml.fcidump", 2},
        {"pair_coefficients.txt", -0.530776},
        {"two_lines.txt", -1.25},
        {"real_imag.csv", -1.25},
        {"indexed.csv", -1.25},
        {"with_metadata.json", -1.25}}) {
    EXPECT_NEAR(tdoped(std::string("ground hard/") + name)["energy"], energy, 1e-6) << name;
  }
  EXPECT_NEAR(tdoped("ground hard/momentum_hubbard.fcidump --orbitals real")["energy"], -2.282672,
              1e-6);
}

TEST_F(HamiltonianInputs, OnlyAGroundStateIsWarnedOfSymmetries) {
  EXPECT_THAT(tdoped("ground hard/isym1.fcidump")["warnings"].dump(),
              HasSubstr("isym1.fcidump: ORBSYM has several"));
  EXPECT_FALSE(tdoped("evolve hard/isym1.fcidump --time 1").contains("warnings"));
}

TEST_F(HamiltonianInputs, ADroppedTermCountsInEveryBound) {
  // 9e-15 X against 1e-8 Z turns the state by 4.5e-7.
  const double bound = tdoped("ground hard/tiny_term.txt -o g.npz")["error_bound"];
  EXPECT_GE(bound, 4.5e-7);
  EXPECT_LT(bound, 5e-7);
  // This one is dropped as the file is read.
  folder.write("tinier.txt", "1 [Z0] + 1e-8 [Z1] + 9e-16 [X1]");
  EXPECT_GE(tdoped("ground tinier.txt")["error_bound"], 4.5e-8);
  folder.write("plus.qasm", "OPENQASM 2.0; qreg q[2]; h q[1];");
  EXPECT_GE(tdoped("expect plus.qasm tinier.txt")["error_bound"], 9e-16);
  folder.write("free.txt", "1 [Z0] + 1e-8 [Z1]");
  for (const std::string engine : {"dense", "compressed"}) {
    const auto evolved = [&](const std::string& name) {
      return tdoped(fmt::format("evolve {} --time 500 --engine {}", name, engine))["error_bound"]
          .get<double>();
    };
    EXPECT_NEAR(evolved("tinier.txt") - evolved("free.txt"), 500 * 9e-16, 1e-15) << engine;
  }
}

TEST_F(HamiltonianInputs, ThePrintedBoundIsThatOfTheSavedState) {
  const double printed =
      tdoped("ground --model anderson --modes 8 --tolerance 0.2 -o g.npz")["error_bound"];
  EXPECT_GT(printed, 6e-3);
  EXPECT_NEAR(tdoped("analyze g.npz")["error_bound"], printed, 1e-11);
}

TEST_F(HamiltonianInputs, ALimitIsStatus3) {
  expect_refusal("tdoped evolve hard/impurity28.txt --time 1 --engine compressed", 3,
                 "the most is 24");
  for (const char* text : {"1.1e100 [Z0]", "1e400 [Z0]", "1e99 * (1e99 * Z(0))", R"({"Z": 2e100})",
                           "&FCI NORB=1/\n0.2+101 1 1 0 0", "&FCI NORB=1/\n1D400 1 1 0 0"}) {
    folder.write("large", text);
    expect_refusal("tdoped ground large", 3, "at most 1e100");
  }
  folder.write("wide", "&FCI NORB=2000000000/");
  expect_refusal("tdoped ground wide", 3, "at most 100000 modes");
  folder.write("lost", "inf [Z0]");
  expect_refusal("tdoped ground lost", 2, "finite");
}

TEST_F(HamiltonianInputs, WhatCannotFitIsRefusedByItsEstimate) {
  expect_refusal("tdoped evolve --model tfim --modes 30000 --time 1 --memory-limit 100M", 3,
                 "paths alone are over the memory limit; going as far as fits");
  expect_refusal("tdoped evolve --model tfim --modes 30000 --time 1 --memory-limit 20M", 3,
                 "the model needs");
  expect_refusal("tdoped evolve --model tfim --modes 2000 --time 1 -o s.npz --memory-limit 200M", 3,
                 "with the frame of the state");
}

TEST_F(HamiltonianInputs, AnIntegralTakesUnder600Bytes) {
  if (TDOPED_SANITIZED) GTEST_SKIP();
  constexpr int kPairs = 22 * 23 / 2;
  std::vector<std::string> pairs;
  for (int p = 1; p <= 22; ++p) {
    for (int q = 1; q <= p; ++q) pairs.push_back(fmt::format("{} {}", p, q));
  }
  std::string text = "&FCI NORB=22 /\n0 0 0 0 0\n";
  for (int a = 0; a < kPairs; ++a) {
    for (int b = 0; b <= a; ++b)
      text +=
          fmt::format("{:.16e} {} {}\n", std::sin(a * a + 0.3 * b * b + a * b), pairs[a], pairs[b]);
  }
  folder.write("full", text);
  folder.write("least", "&FCI NORB=22 /\n0 0 0 0 0\n1 1 1 1 1\n");
  folder.write("empty.qasm", "OPENQASM 2.0; qreg q[44];");
  const auto peak = [&](const std::string& command) {
    const std::string out =
        run(fmt::format("command time -qf %M -o peak tdoped {} >/dev/null || test $? = 3\ncat peak",
                        command))
            .out;
    return 1024 * std::stod(out);
  };
  for (const std::string command : {"expect empty.qasm", "ground", "evolve --time 1"})
    EXPECT_LT(peak(command + " full") - peak(command + " least"), 600 * kPairs * (kPairs + 1) / 2)
        << command;
}

}  // namespace
}  // namespace tdoped
