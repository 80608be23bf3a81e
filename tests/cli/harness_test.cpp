#include <set>

#include "cli/shell.h"

#include "tdoped/harness/registry.h"
#include "tdoped/harness/table.h"
#include "tdoped/io/files.h"

namespace tdoped {
namespace {

using testing::Not;
using HarnessCommands = Shell;

constexpr const char* kSomeExperiments =
    "fig1 learning-cost nullity-vs-doping t4-scaling --profile quick";

TEST_F(HarnessCommands, TablesAreTheSameOnOneThreadAndTwo) {
  const Finished finished =
      run(std::string("for t in 1 2; do tdoped run ") + kSomeExperiments + R"( --threads $t --out $t
      tdoped check certificate normal-form --cases 15 --threads $t --json >$t/results/check.txt; done
      diff -r -x '*.json' 1/results 2/results)");
  EXPECT_EQ(finished.status, 0) << finished.out << finished.err;
}

TEST_F(HarnessCommands, TwoRanksWriteWhatOneProcessDoes) {
  if (TDOPED_WITH_MPI == 0 || TDOPED_SANITIZED == 1) GTEST_SKIP() << "needs MPI and no sanitizer";
  const Finished finished = run(R"(
      ranks='mpirun --allow-run-as-root --oversubscribe --mca plm_rsh_agent false --mca btl self,vader -n 2'
      tdoped reproduce --profile quick --out one --json >one.json
      $ranks tdoped reproduce --profile quick --out two --json | sed 's|"two/|"one/|g' | diff - one.json
      diff -r -x '*.json' one/results two/results
      $ranks tdoped check boosting --seconds 0.2
      $ranks tdoped hunt boosting concentration normal-form --seconds 0.5 --out hunted
      test -s hunted/results/worst/boosting.csv
      $ranks tdoped_faulty run slow --set milliseconds=0 --out shared 2>&1 | grep -cx computed >count)");
  EXPECT_EQ(finished.status, 0) << finished.out << finished.err;
  EXPECT_EQ(read_text(folder / "count"), "12\n");
}

TEST_F(HarnessCommands, AMistypedChoiceIsRefusedWithTheChoices) {
  expect_refusal("tdoped run noise --set channel=readout,depolarizing", 2,
                 "'depolarizing'; it must be one of depolarising, dephasing, damping, readout");
  for (const std::string words :
       {"estimators --set estimator=shadow", "impurity-learning --set state=Ground",
        "anderson-quench --set initial=free_ground", "gate-counts --set varied=mode",
        "fig2 --set panel=Left", "copies-needed --set bound=Pure", "trotter-order --set order=3",
        "t4-scaling --set model=ising --set graph=2"}) {
    expect_refusal("tdoped run " + words, 2, "it must be one of");
  }
  expect_refusal("tdoped run noise --set trials=0", 2, "'trials' is 0; it must be in [1, inf]");
  expect_refusal("tdoped run tester-acceptance --set distance=0.1,2", 2, "must be in [0, 1]");
  expect_refusal("tdoped run fig2 --set panel=left --set modes=6", 2, "every combination");
  EXPECT_EQ(run("find . -name '*.csv'").out, "");
}

TEST_F(HarnessCommands, AKilledRunResumes) {
  const Finished finished = run(R"(
      slow='tdoped_faulty run slow --set milliseconds=200'
      $slow --threads 1 --out killed 2>/dev/null &
      until [ $(find killed -name '*.json' 2>/dev/null | wc -l) -ge 2 ]; do sleep 0.02; done
      kill -9 $!; wait $! || true
      $slow --out killed 2>&1 | grep -cx computed >count
      $slow --out whole
      diff killed/results/slow.csv whole/results/slow.csv)");
  EXPECT_EQ(finished.status, 0) << finished.err;
  EXPECT_LE(std::stoi(read_text(folder / "count")), 10);
}

TEST_F(HarnessCommands, TwoRunsOnOneFolderShareTheWork) {
  const Finished finished = run(R"(
      tdoped_faulty run slow --set milliseconds=50 2>first >/dev/null &
      tdoped_faulty run slow --set milliseconds=50 2>second >/dev/null; wait $!
      cat first second | grep -cx computed)");
  EXPECT_EQ(finished.out, "12\n") << finished.err;
  EXPECT_EQ(Table::read(folder / "results/slow.csv").rows.size(), 12);
}

TEST_F(HarnessCommands, AMissingGnuplotLosesNoWork) {
  const Finished finished = run(
      "program=$(command -v tdoped_faulty); PATH=/nowhere $program run slow --set milliseconds=0");
  EXPECT_EQ(finished.status, 0);
  EXPECT_THAT(finished.err, HasSubstr("could not draw 1 figure; install gnuplot"));
  EXPECT_THAT(finished.out, Not(HasSubstr("plots")));
  EXPECT_EQ(Table::read(folder / "results/slow.csv").rows.size(), 12);
  EXPECT_THAT(run("tdoped_faulty run slow --set milliseconds=0").err, Not(HasSubstr("computed")));
  EXPECT_TRUE(std::filesystem::exists(folder / "plots/slow.pdf"));
}

TEST_F(HarnessCommands, AFigureThatIsAskedForNeedsGnuplot) {
  expect_refusal(
      "program=$(command -v tdoped); PATH=/nowhere $program analyze examples/doped.qasm --plot "
      "a.svg",
      2, "install the package gnuplot");
}

TEST_F(HarnessCommands, AFailingGnuplotIsAnError) {
  expect_refusal(
      "mkdir bin; ln -s /bin/false bin/gnuplot; PATH=$PWD/bin:$PATH tdoped_faulty run slow", 2,
      "gnuplot failed");
  EXPECT_EQ(Table::read(folder / "results/slow.csv").rows.size(), 12);
}

TEST_F(HarnessCommands, AFullDiskLeavesTheOldFileWhole) {
  folder.write("out/state.npz", "old");
  expect_refusal("ulimit -f 1; tdoped compress examples/doped.qasm -o out/state.npz", 2,
                 "out/state.npz: cannot write");
  EXPECT_EQ(run("cat out/state.npz; ls -A out").out, "oldstate.npz\n");
}

TEST_F(HarnessCommands, HostileTextStaysText) {
  const Finished finished = run(R"(out='=a `touch pwned` "b'\''c'
      tdoped_faulty reproduce --out "$out" || true
      cp examples/doped.qasm "$out.qasm"; tdoped analyze "$out.qasm" --plot "$out.svg"
      mv "$out" out; grep -c touch "$out.svg")");
  EXPECT_EQ(finished.status, 0) << finished.err;
  EXPECT_EQ(run("find . -name pwned").out, "");
  EXPECT_THAT(read_text(folder / "out/plots/slow.svg"), HasSubstr("`touch pwned`"));
  EXPECT_THAT(read_text(folder / "out/results/slow.csv"), HasSubstr("\"'=1+1 "));
  EXPECT_THAT(read_text(folder / "out/results/README.md"),
              HasSubstr(R"(\`touch pwned\` "a", 'b' \| \<i\>)"));
  EXPECT_THAT(Table::read(folder / "out/results/slow.csv").rows[0].text("text"),
              testing::StartsWith("=1+1 `touch pwned` \"a\", 'b'"));
}

TEST_F(HarnessCommands, AFailureIsShrunkSavedAndReplayed) {
  const Finished finished = run("tdoped_faulty check false-from-7");
  EXPECT_EQ(finished.status, 1);
  EXPECT_THAT(finished.out, HasSubstr("--replay false-from-7:n=7,idle=0.5,seed="));
  const Finished replayed =
      run("tdoped_faulty $(tail -qn 1 results/failures/* | cut -d ' ' -f 2-)");
  EXPECT_EQ(replayed.status, 1);
  EXPECT_THAT(replayed.out, HasSubstr("measured 7, bound 6"));
  EXPECT_EQ(run("tdoped_faulty check --replay false-from-7:n=6,idle=1,seed=1").status, 0);
  expect_refusal("tdoped_faulty check --replay false-from-7:n=0,idle=1,seed=1", 2, "'n' is 0");
}

TEST_F(HarnessCommands, AHuntRefutesWhatRandomCasesPassAndItsTokenReplays) {
  EXPECT_EQ(run("tdoped_faulty check five-percent-off --cases 2000").status, 0);
  const Finished hunted = run("tdoped_faulty hunt five-percent-off --seconds 300 --json");
  ASSERT_EQ(hunted.status, 1);
  const nlohmann::json claim = nlohmann::json::parse(hunted.out)["claims"][0];
  EXPECT_EQ(claim["verdict"], "failed");
  EXPECT_GT(claim["inequalities"][0]["worst_ratio"], 1);
  const std::string token = claim["inequalities"][0]["replay"];
  EXPECT_EQ(claim["failure"]["replay"].get<std::string>(), token);
  EXPECT_EQ(run("tdoped_faulty check --out elsewhere --replay " + token).status, 1);
  EXPECT_EQ(run("tdoped_faulty check five-percent-off --cases 1").status, 1);  // It is kept.
  EXPECT_EQ(run("tdoped_faulty hunt throws-when-far --seconds 300").status, 1);
  EXPECT_THAT(run("tdoped_faulty check throws-when-far").out, HasSubstr("is too far"));
}

TEST_F(HarnessCommands, AKilledHuntResumesAndCheckReplaysWhatItKept) {
  const auto kept = [&](const char* column) {
    return Table::read(folder / "results/worst/cauchy-schwarz.csv")
        .where({{"kind", "claim"}})
        .column(column)
        .at(0);
  };
  EXPECT_THAT(run("tdoped_faulty check cauchy-schwarz").out, HasSubstr("SURVIVED"));
  ASSERT_EQ(run(R"(tdoped_faulty hunt cauchy-schwarz --seconds 300 &
                   until grep -qs '^control.*measured' results/worst/*.csv; do sleep 0.02; done
                   kill -9 $!; wait $! || true)")
                .status,
            0);
  const double cases = kept("cases");
  EXPECT_GT(kept("ratio"), 0.95);
  EXPECT_EQ(run("tdoped_faulty hunt cauchy-schwarz --seconds 0.1").status, 0);
  EXPECT_GT(kept("cases"), cases);
  const Finished checked = run("tdoped_faulty check cauchy-schwarz --json");
  EXPECT_EQ(checked.status, 0);
  EXPECT_EQ(nlohmann::json::parse(checked.out)["claims"][0]["worst_ratio"], kept("ratio"));
  EXPECT_THAT(run("sed -i s/n=/m=/ results/worst/*.csv; tdoped_faulty check cauchy-schwarz").err,
              HasSubstr("does not fit the claim"));
}

TEST_F(HarnessCommands, LongRunsGrowAndAnIdleControlFails) {
  EXPECT_EQ(run("tdoped_faulty check false-when-large").status, 0);
  EXPECT_THAT(run("tdoped_faulty check false-when-large --seconds 60").out, HasSubstr("n=61,"));
  EXPECT_THAT(run("tdoped_faulty check idle-control").out,
              AllOf(HasSubstr("failed"), HasSubstr("SURVIVED")));
}

TEST_F(HarnessCommands, ARateThatNoCaseRefutesFailsInThePool) {
  EXPECT_THAT(run("tdoped_faulty check thrice-too-often").out, HasSubstr("failed over all cases"));
}

TEST_F(HarnessCommands, ADisagreementOrAChangedTableIsStatus1) {
  const Finished disagreeing = run("tdoped_faulty run slow");
  EXPECT_EQ(disagreeing.status, 1);
  EXPECT_THAT(disagreeing.out, HasSubstr("DISAGREES"));
  EXPECT_EQ(run("example_extension reproduce; example_extension reproduce --verify").status, 0);
  expect_refusal(
      "sed -i '2s/,0\\./,1./2' results/interaction-angle.csv; example_extension reproduce --verify",
      1, "is stored and");
}

TEST_F(HarnessCommands, ARepeatedReproductionChangesNoFile) {
  const Finished finished = run(R"(
      example_extension reproduce >first; cp -r results plots .tdoped; rm -r .tdoped/cache; sleep 1
      example_extension reproduce
      diff -r results .tdoped/results; diff -r plots .tdoped/plots
      example_extension reproduce --seed 2 >/dev/null; grep -q '"seed": 2' results/claims.json
      if cmp -s plots/interaction-angle.pdf .tdoped/plots/interaction-angle.pdf; then exit 1; fi)");
  EXPECT_EQ(finished.status, 0) << finished.out << finished.err;
  EXPECT_THAT(finished.out, AllOf(HasSubstr(": 0 of "), HasSubstr("report: results/README.md")));
}

TEST_F(HarnessCommands, All40StatementsAreInTheLedgerAndBelongToAClaim) {
  const std::set<int> numbers{3,  4,  5,  6,  7,  8,  9,  15, 16, 22, 23, 26, 27, 28,
                              29, 30, 32, 34, 35, 36, 37, 38, 39, 40, 41, 42, 43, 44,
                              46, 47, 48, 49, 50, 51, 52, 54, 55, 56, 57, 58};
  ASSERT_EQ(numbers.size(), 40);
  std::set<int> covered;
  const nlohmann::json listed = tdoped("list");
  for (const auto& claim : listed["claims"]) covered.merge(claim["paper"].get<std::set<int>>());
  EXPECT_EQ(covered, numbers);
  std::vector<int> rows;
  for (const Statement& statement : detail::statements()) {
    rows.push_back(statement.number);
    EXPECT_THAT(statement.rests_on, testing::IsSubsetOf(numbers));
  }
  EXPECT_THAT(rows, testing::ElementsAreArray(numbers));
}

}  // namespace
}  // namespace tdoped
