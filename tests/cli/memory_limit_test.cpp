// The peak of the whole process, as the kernel reports it.
#include <thread>

#include <fmt/format.h>

#include "cli/shell.h"

#include "tdoped/io/files.h"

namespace tdoped {
namespace {

class MemoryPeak : public Shell {
 protected:
  void SetUp() override {
    if (TDOPED_SANITIZED == 1) GTEST_SKIP() << "most of the memory is the sanitizer's";
  }

  /// Returns the standard error.
  std::string expect_within(const std::string& command, int megabytes, int status) {
    const Finished finished = run(fmt::format(
        "command time -q -f %M -o peak tdoped {} --memory-limit {}M >printed", command, megabytes));
    EXPECT_EQ(finished.status, status) << command << "\n" << finished.err;
    const double base =
        32 + 2.0 * std::thread::hardware_concurrency();  // Of docs/reference/limits.md.
    EXPECT_LE(std::stod(read_text(folder / "peak")) / 1024, megabytes + base) << command;
    return finished.err;
  }
};

TEST_F(MemoryPeak, WhatCanBeForeseenIsRefusedAtTheStart) {
  folder.write("nine.qasm", "qreg q[9];");
  EXPECT_THAT(expect_within("learn nine.qasm --nullity 9", 20, 3), HasSubstr("tomography"));
  EXPECT_THAT(expect_within("learn nine.qasm --nullity 1 --mixed --damping 0.1", 20, 3),
              HasSubstr("mixed state"));
  folder.write("more.qasm", "qreg q[16];");
  EXPECT_THAT(expect_within("learn more.qasm --nullity 1 --method likelihood", 20, 3),
              HasSubstr("a fit of 16"));
  expect_within("evolve --model tfim --modes 30000 --time 1", 20, 3);
}

TEST_F(MemoryPeak, SavingAndReadingAreIncluded) {
  folder.write("wide.qasm", "qreg q[1500];");
  expect_within("compress wide.qasm -o s.npz", 140, 0);
  expect_within("analyze s.npz", 210, 0);
  expect_within("analyze s.npz", 140, 3);
  expect_within("ground --model anderson --modes 1000 -o g.npz --seconds 1", 130, 0);
}

TEST_F(MemoryPeak, WhatNoEstimateForeseesIsStopped) {
  std::string circuit = "qreg q[2];\ngate g0 a, b, c { cx a, b; cx b, c; }\nqreg r[1];\n";
  for (int level = 1; level < 20; ++level)
    circuit +=
        fmt::format("gate g{0} a, b, c {{ g{1} a, b, c; g{1} c, b, a; }}\n", level, level - 1);
  folder.write("long.qasm", circuit + "g19 q[0], q[1], r[0];");
  EXPECT_THAT(expect_within("compile long.qasm", 20, 3),
              HasSubstr("long.qasm needs more than the memory limit of 20 MB"));
  expect_within("run fig3 --set modes=22 --out run", 1, 3);
}

TEST_F(MemoryPeak, AClaimThatRunsOutOfMemoryHasNotFailed) {
  const Finished finished = run("tdoped_faulty check greedy --memory-limit 20M --out o");
  EXPECT_EQ(finished.status, 3) << finished.out;
  EXPECT_FALSE(std::filesystem::exists(folder / "o/results/failures"));
  EXPECT_EQ(run("tdoped_faulty check greedy --cases 2 --out o").status, 0);
}

}  // namespace
}  // namespace tdoped
