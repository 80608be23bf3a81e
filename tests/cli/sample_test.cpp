#include "shell.h"

#include "tdoped/circuits/random_circuits.h"
#include "tdoped/io/counts_file.h"
#include "tdoped/io/qasm.h"

namespace tdoped {
namespace {

class SampleCommand : public Shell {
 protected:
  SampleCommand() {
    Rng rng(1);
    folder.write("wide.qasm", format_qasm(random_matchgate_circuit(40, 400, 1, rng)));
  }
};

TEST_F(SampleCommand, FilesAndStreamsHoldTheSameCountsAsTheTable) {
  for (const std::string options : {"", " --readout-error 0.05 --bit-order big"}) {
    const std::string job = "sample wide.qasm --shots 20000" + options;
    const Counts expected = tdoped(job)["counts"];
    EXPECT_EQ(tdoped(job + " -o c.json")["shots"], 20'000);
    EXPECT_EQ(read_counts(folder / "c.json", 40), expected);

    const std::string tight = job + " --memory-limit 4M";
    EXPECT_EQ(tdoped(tight + " -o c.csv")["file"], "c.csv");
    EXPECT_EQ(read_counts(folder / "c.csv", 40), expected);
    EXPECT_EQ(parse_counts(run("tdoped " + tight + " | tr ' ' ,").out, 40), expected);
    expect_refusal("tdoped " + tight + " -o c.json", 3, "-o FILE.csv");
    EXPECT_EQ(read_counts(folder / "c.json", 40), expected);
  }
  expect_refusal("tdoped sample wide.qasm --shots 1 -o c.npz", 2, ".csv or .json");
}

TEST_F(SampleCommand, AHugeJobPrintsBeforeItEnds) {
  const std::string first =
      run("tdoped sample wide.qasm --shots 1e12 --memory-limit 8M | head -n 1").out;
  EXPECT_THAT(first, testing::MatchesRegex("[01]{40} [0-9]+\n"));
}

TEST_F(SampleCommand, TheThreadsChangeNothing) {
  Rng rng(2);
  folder.write("wider.qasm", format_qasm(random_matchgate_circuit(220, 3000, 1, rng)));
  for (const std::string job : {"wide.qasm --shots 5000", "wider.qasm --shots 9"}) {
    const nlohmann::json alone = tdoped("sample " + job + " --threads 1")["counts"];
    EXPECT_GT(alone.size(), 8);
    EXPECT_EQ(tdoped("sample " + job + " --threads 3")["counts"], alone);
  }
}

}  // namespace
}  // namespace tdoped
