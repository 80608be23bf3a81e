// What a command has computed, or a user has stored, survives whatever else goes wrong.
#include <fmt/format.h>

#include "cli/shell.h"

#include "tdoped/io/files.h"

namespace tdoped {
namespace {

using LostWork = Shell;

TEST_F(LostWork, TheStateIsSavedWhateverBecomesOfThePrinting) {
  // The FIFO's reader has left before the command starts.
  for (const auto& [streams, status] :
       {std::pair{">/dev/full", 2}, std::pair{">&-", 2}, std::pair{"2>/dev/full", 0},
        std::pair{"2>&-", 0}, std::pair{">&4", 141}, std::pair{">&4 2>&4", 141}}) {
    const Finished finished =
        run(fmt::format("rm -f s.npz pipe; mkfifo pipe; exec 3<>pipe 4>pipe 3<&-\n"
                        "tdoped compress examples/doped.qasm --bit-order big -o s.npz {}",
                        streams));
    EXPECT_EQ(finished.status, status) << streams;
    EXPECT_LT(tdoped("distance s.npz examples/doped.qasm")["trace_distance"], 1e-9) << streams;
  }
  ASSERT_EQ(
      run("tdoped evolve --model tfim --modes 8 --time 9 --step 0.005 -o e.npz | head -1").status,
      0);
  EXPECT_EQ(tdoped("analyze e.npz")["modes"], 8);
}

TEST_F(LostWork, AFileThatFailsDoesNotStopTheNext) {
  expect_refusal("mkdir p.svg; tdoped learn examples/doped.qasm --nullity 4 --plot p.svg -o s.npz",
                 2, "p.svg");
  EXPECT_LT(tdoped("distance s.npz examples/doped.qasm")["trace_distance"], 0.1);
}

TEST_F(LostWork, AStreamIsAppendedTo) {
  const Finished unread = run(R"(mkfifo pipe; exec 3<>pipe 4>pipe 3<&-
                                 tdoped compile examples/doped.qasm -o /dev/stdout >&4)");
  EXPECT_EQ(std::pair(unread.status, unread.err), std::pair(141, std::string()));
  for (const char* name : {"/dev/stdout", "/dev/fd/1", "link"}) {
    const Finished finished = run(
        fmt::format("ln -sf /dev/stdout link; echo before >log\n"
                    "{{ tdoped compile examples/doped.qasm -o {}; echo after; }} >>log; cat log",
                    name));
    EXPECT_THAT(finished.out, AllOf(testing::StartsWith("before\nmodes"), HasSubstr("OPENQASM"),
                                    testing::EndsWith(";\nafter\n")))
        << name;
  }
}

TEST_F(LostWork, AReplacedFileKeepsItsModeAndItsLinks) {
  const Finished finished = run(R"(
      umask 022; echo old >private; chmod 600 private; ln -s private link; ln -s new dangling
      tdoped compile examples/doped.qasm -o link >/dev/null
      tdoped compile examples/doped.qasm -o dangling >/dev/null
      cmp private new; stat -c '%a %F' private new link dangling)");
  EXPECT_EQ(finished.out,
            "600 regular file\n644 regular file\n777 symbolic link\n777 symbolic link\n");
  expect_refusal("ln -s loop loop; tdoped compile examples/doped.qasm -o loop", 2, "loop: cannot");
}

TEST_F(LostWork, ASecondPlanWaitsAndIsThenRefused) {
  folder.write("one.qasm", "qreg q[3]; x q[0];");
  folder.write("two.qasm", "qreg q[3]; x q[2];");
  // The shell holds the lock while both start, and nothing may be written meanwhile.
  const Finished finished = run(R"sh(
      mkdir d; exec 9>d/.lock; flock 9
      for name in one two; do
        { tdoped plan d --nullity 0 --prepare $name.qasm >/dev/null && echo $name >>won; } 9>&- &
      done
      sleep 0.5; test -z "$(ls d)"; flock -u 9; wait
      tdoped plan alone --nullity 0 --prepare "$(cat won).qasm"; diff -r d alone)sh");
  EXPECT_EQ(finished.status, 0) << finished.out;
  EXPECT_THAT(finished.err, HasSubstr("with another preparation"));
}

TEST_F(LostWork, NoCountsAreWrittenOrAdvisedThatCannotBeRead) {
  ASSERT_EQ(run("tdoped plan d --modes 6 --nullity 4").status, 0);
  expect_refusal("tdoped measure d examples/doped.qasm --shots 2e14", 3, "at most 1e+14 shots");
  EXPECT_EQ(run("ls d | grep -c counts").out, "0\n");
  EXPECT_EQ(tdoped("measure d examples/doped.qasm --shots 1e14")["files"].size(), 11);
  EXPECT_EQ(tdoped("plan d")["round"], 2);
  expect_refusal("tdoped plan e --modes 6 --nullity 4 --epsilon 1e-6", 3, "larger --epsilon");
  EXPECT_EQ(run("ls e").out, "");
  EXPECT_THAT(run("tdoped sample examples/doped.qasm --shots 2e14 -o c.csv").err,
              HasSubstr("will not read it back"));
}

TEST_F(LostWork, AResetThatIsLeftOutOfAUnitaryIsAWarning) {
  folder.write("r.qasm", "qreg q[2];\nreset q[1];\nrxx(1) q[0], q[1];");
  for (const char* command : {"compile r.qasm", "learn-unitary r.qasm --qubits 0"}) {
    EXPECT_THAT(tdoped(command)["warnings"].dump(), HasSubstr("r.qasm: line 2: a reset is left"))
        << command;
  }
  EXPECT_FALSE(tdoped("compile r.qasm --state").contains("warnings"));
  EXPECT_FALSE(tdoped("analyze r.qasm").contains("warnings"));
}

}  // namespace
}  // namespace tdoped
