#include <set>

#include <fmt/format.h>

#include "cli/shell.h"

#include "tdoped/circuits/random_circuits.h"
#include "tdoped/io/qasm.h"

namespace tdoped {
namespace {

class NoisyDevice : public Shell {
 protected:
  NoisyDevice() {
    folder.write("four.qasm", R"(OPENQASM 2.0; include "qelib1.inc"; qreg q[4];
                                 rxx(1.1) q[0],q[1]; rxx(0.9) q[2],q[3]; swap q[1],q[2];)");
  }

  void write_circuit(const std::string& name, int qubits, int gates, int swaps) const {
    Rng rng(qubits);
    folder.write(name, format_qasm(random_matchgate_circuit(qubits, gates, swaps, rng)));
  }

  /// As a real device, it leaves no record of its errors.
  void measure(const std::string& arguments) const {
    ASSERT_EQ(run("tdoped measure " + arguments + " && rm -f */*.errors.json").status, 0);
  }

  static std::string text_of(const nlohmann::json& result) { return result.dump(); }

  static void expect_inside(double value, const nlohmann::json& result) {
    EXPECT_LE(result["interval"][0], value);
    EXPECT_GE(result["interval"][1], value);
  }
};

TEST_F(NoisyDevice, AFolderGivesTheFidelityWithOnlyOneQubitGatesAfterThePreparation) {
  const std::string noisy = "examples/doped.qasm --depolarising 0.003";
  const double truth = tdoped("fidelity --target examples/doped.qasm " + noisy)["true_fidelity"];
  const auto plan = tdoped("plan d --target examples/doped.qasm --calibrate --delta 0.01");
  EXPECT_EQ(plan["two_qubit_gates"], 0);
  EXPECT_LE(plan["circuits"].size(), 400);
  EXPECT_EQ(tdoped("plan d")["circuits"], plan["circuits"]);
  measure("d --readout-error 0.01 " + noisy);
  EXPECT_TRUE(tdoped("plan d")["circuits"].empty());
  const auto found = tdoped("fidelity d");
  expect_inside(truth, found);
  EXPECT_LT(found["interval"][1].get<double>() - found["interval"][0].get<double>(), 0.06);
  EXPECT_EQ(found["circuits"], plan["circuits"].size());
  EXPECT_THAT(text_of(found), AllOf(HasSubstr("asymptotic"), HasSubstr("do not drift")));
  EXPECT_EQ(tdoped("fidelity d --target examples/doped.qasm"), found);
  EXPECT_THAT(text_of(tdoped("fidelity d --bit-order big")), HasSubstr("--bit-order little"));
}

TEST_F(NoisyDevice, ThePreparationOfATargetKeepsItsOwnCx) {
  folder.write("far.qasm", R"(OPENQASM 2.0; include "qelib1.inc"; qreg q[8];
                              h q[0]; cx q[0],q[7]; cx q[7],q[3];)");
  EXPECT_EQ(tdoped("plan d --target far.qasm --prepare far.qasm")["two_qubit_gates"], 2);
  EXPECT_EQ(tdoped("plan e --nullity 2 --settings local --prepare far.qasm")["two_qubit_gates"], 2);
}

TEST_F(NoisyDevice, AReadOutErrorThatTheCountsRefuteGivesNoInterval) {
  ASSERT_EQ(tdoped("plan d --target four.qasm")["round"], 1);
  measure("d four.qasm --depolarising 0.003");
  const auto found = tdoped("fidelity d --readout-error 0.1", 1);
  EXPECT_EQ(found["interval"], nlohmann::json({0.0, 1.0}));
  EXPECT_FALSE(found["proved"]);
}

TEST_F(NoisyDevice, ATargetInAnotherEncodingIsMeasuredOnItsQubitsAndLeftAsItIs) {
  ASSERT_EQ(run(R"(set -e; mkdir d; 
                   echo 'OPENQASM 2.0; include "qelib1.inc"; qreg q[3]; h q; rzz(1) q[0],q[2];
                         rx(1) q; rzz(0.5) q[2],q[1];' > turned.qasm
                   tdoped compress turned.qasm --encoding auto -o d/target.npz
                   cp d/target.npz kept.npz; tdoped plan d --target d/target.npz
                   tdoped measure d d/target.npz; cmp d/target.npz kept.npz)")
                .status,
            0);
  EXPECT_FALSE(tdoped("analyze kept.npz")["rotated_qubits"].empty());
  EXPECT_GT(tdoped("fidelity d")["fidelity"], 0.95);
}

TEST_F(NoisyDevice, WritingARoundAgainNeverLowersItsCountOfCx) {
  ASSERT_EQ(tdoped("plan d --modes 6 --nullity 4 --method likelihood")["round"], 1);
  measure("d examples/doped.qasm");
  ASSERT_EQ(tdoped("plan d")["round"], 2);
  ASSERT_EQ(run("cp -r d e; cp -r d f").status, 0);
  ASSERT_EQ(run("tdoped plan e --gate-error 1e-5 && cmp d/round2*.qasm e/round2*.qasm").status, 0);
  ASSERT_EQ(run("tdoped plan f --flat && ! cmp d/round2*.qasm f/round2*.qasm").status, 0);
  std::set<int> counts;
  for (const std::string name : {"d", "e", "f"}) {
    measure(name + " examples/doped.qasm");
    counts.insert(tdoped("learn --epsilon 0.5 " + name)["cx_gates"].get<int>());
  }
  EXPECT_EQ(counts.size(), 1);

  ASSERT_EQ(run(R"(set -e; cp -rL fixtures/version1/device old; mkdir aside
                   mv old/round2*.counts.json aside; tdoped plan old; mv aside/* old)")
                .status,
            0);
  EXPECT_THAT(text_of(tdoped("learn old --gate-error 1e-6", 1)), HasSubstr("no bound holds"));
}

TEST_F(NoisyDevice, ALearnedFitIsATargetWhateverItsCertificate) {
  ASSERT_GT(tdoped("learn four.qasm --nullity 4 --method likelihood --gate-error 0.03 -o fit.npz",
                   1)["distance_bound"],
            0.5);
  const auto found = tdoped("fidelity four.qasm --target fit.npz");
  expect_inside(found["true_fidelity"], found);
  EXPECT_GT(found["interval"][0], found["fidelity"].get<double>() - 0.03);
  EXPECT_TRUE(found["proved"]);
  EXPECT_FALSE(found.contains("warnings"));
}

TEST_F(NoisyDevice, ALargeTargetGetsALowerBoundIfItIsGaussian) {
  write_circuit("free.qasm", 40, 80, 0);
  write_circuit("doped.qasm", 40, 200, 1);
  const auto found = tdoped("fidelity free.qasm --target free.qasm --readout-error 0.01");
  EXPECT_TRUE(found["lower_bound"] == true && found["proved"] == true);
  EXPECT_GT(found["interval"][0], 0.93);
  expect_refusal("tdoped fidelity doped.qasm --target doped.qasm", 3, "must be Gaussian");
  expect_refusal("tdoped plan d --target four.qasm --lower-bound", 2, "nullity 4");

  write_circuit("small.qasm", 5, 20, 0);
  const std::string noisy = "small.qasm --depolarising 0.003";
  const double truth = tdoped("fidelity --target small.qasm " + noisy)["true_fidelity"];
  ASSERT_EQ(tdoped("plan d --target small.qasm --lower-bound --calibrate")["round"], 1);
  measure("d --readout-error 0.01 " + noisy);
  const auto counted = tdoped("fidelity d");
  expect_inside(truth, counted);
  EXPECT_GT(counted["interval"][0], 1 - 4 * (1 - truth));
}

TEST_F(NoisyDevice, FaultyCountsAreRefusedAndLeftAsTheyAre) {
  const std::string name = tdoped("plan d --target four.qasm")["circuits"][3];
  const std::string counts = "d/" + name.substr(0, name.size() - 4) + "counts.json";
  expect_refusal("tdoped fidelity d", 2, ".counts.json: is missing");
  measure("d four.qasm");
  const auto found = tdoped("fidelity d");
  ASSERT_EQ(run("cp -r d kept; mv " + counts + " aside").status, 0);
  expect_refusal("tdoped fidelity d", 2, counts + ": is missing");
  folder.write(counts, R"({"000": 5})");
  expect_refusal("tdoped fidelity d", 2, counts);
  ASSERT_EQ(run("mv aside " + counts).status, 0);

  ASSERT_EQ(
      run("tdoped plan e --target four.qasm --prepare four.qasm; cp d/*.counts.json e").status, 0);
  expect_refusal("tdoped fidelity e", 2, "is of another plan");
  expect_refusal("tdoped fidelity d --target examples/doped.qasm", 2, "another target");
  expect_refusal("tdoped plan d --target four.qasm --epsilon 0.2", 2, "another plan is there");
  expect_refusal("tdoped plan d --modes 4 --nullity 0", 2, "another plan is there");
  expect_refusal("tdoped fidelity d --calibrate", 2, "has no calibration");
  expect_refusal("tdoped learn d", 2, "tdoped fidelity d");
  expect_refusal("tdoped test d --close 0 --far 0.5", 2, "tdoped fidelity d");
  EXPECT_EQ(run("diff -r d kept").status, 0);
  EXPECT_EQ(tdoped("fidelity d"), found);

  expect_refusal("tdoped compress examples/doped.qasm -o d/round1_target_*.npz; tdoped fidelity d",
                 2, "is not that of its plan.json");
  expect_refusal("tdoped fidelity fixtures/version1/device", 2, "has no target");
  expect_refusal("tdoped fidelity four.qasm --target examples/doped.qasm", 2, "4 qubits");
  expect_refusal("tdoped fidelity four.qasm --target fixtures/version1/mixed.npz", 2, "pure state");
  expect_refusal("tdoped fidelity four.qasm", 2, "--target is required");
}

TEST_F(NoisyDevice, LocalSettingsTestThirtyQubits) {
  write_circuit("free.qasm", 30, 900, 0);
  write_circuit("doped.qasm", 30, 900, 1);
  const std::string flags = " --nullity 0 --close 0.001 --far 0.2 --settings local";
  EXPECT_EQ(tdoped("test free.qasm --readout-error 0.01" + flags)["verdict"], "close");
  ASSERT_GT(tdoped("analyze doped.qasm")["distance_lower_pure"][0], 0.2);
  EXPECT_EQ(tdoped("test doped.qasm --gate-error 0.01" + flags)["verdict"], "far");
}

TEST_F(NoisyDevice, LocalSettingsGiveTheSpectrumWhateverTheGates) {
  const auto plan = tdoped("plan d --modes 6 --nullity 4 --settings local --gate-error 0.01");
  EXPECT_EQ(plan["circuits"].size(), 37);
  EXPECT_EQ(plan["two_qubit_gates"], 0);
  measure("d examples/doped.qasm --shots 1000000");
  const auto found = tdoped("test d --close 0.01 --far 0.3");
  EXPECT_EQ(found["verdict"], "close");
  EXPECT_LT(found["radius"], 0.02);
  EXPECT_LE(largest_difference(found["normal_eigenvalues"],
                               tdoped("analyze examples/doped.qasm")["normal_eigenvalues"]),
            found["radius"]);
  EXPECT_EQ(tdoped("plan d")["circuits"].size(), 81);
  expect_refusal("tdoped test d --close 0.01 --far 0.3 --settings pairings", 2, "--settings local");
  expect_refusal("tdoped plan e --modes 6 --nullity 4 --settings local --method likelihood", 2,
                 "paper's method");
}

TEST_F(NoisyDevice, TheAllowanceKeepsACertificateTrueAndItsLackIsSaid) {
  ASSERT_EQ(tdoped("plan d --modes 4 --nullity 4")["round"], 1);
  measure("d four.qasm --gate-error 0.01 --shots 400000");
  ASSERT_EQ(tdoped("plan d")["round"], 2);
  measure("d four.qasm --gate-error 0.01 --shots 400000");
  const auto bare = tdoped("learn d --mixed -o learned.npz");
  const double distance = tdoped("distance learned.npz four.qasm")["trace_distance"];
  EXPECT_GT(distance, bare["distance_bound"]);
  EXPECT_THAT(text_of(bare), HasSubstr("means little unless each errs by well under 0."));
  const auto allowed = tdoped("learn d --mixed --gate-error 0.01", 1);
  EXPECT_NEAR(allowed["distance_bound"],
              bare["distance_bound"].get<double>() + 0.01 * bare["cx_gates"].get<int>(), 1e-12);
  EXPECT_LT(distance, allowed["distance_bound"]);
  EXPECT_THAT(text_of(allowed), HasSubstr("tdoped fidelity NEW"));
  EXPECT_THAT(text_of(tdoped("test d --nullity 0 --close 0 --far 0.3")), HasSubstr("means little"));
}

TEST_F(NoisyDevice, ThePlanOrTheRecordRemembersTheGateError) {
  for (const auto& [planned, measured] :
       {std::pair{"--gate-error 0.002", ""}, {"--flat", "--gate-error 0.002"}}) {
    ASSERT_EQ(run(fmt::format(R"(set -e; rm -rf d; tdoped plan d --modes 4 --nullity 1 {0}
                                 tdoped measure d four.qasm {1}; tdoped plan d
                                 tdoped measure d four.qasm {1})",
                              planned, measured))
                  .status,
              0);
    const auto learned = tdoped("learn d", 1);
    EXPECT_THAT(text_of(learned), HasSubstr("errs by at most 0.002"));
    EXPECT_EQ(std::to_string(learned["cx_gates"].get<int>()) + "\n",
              run("grep -c ^cx d/round2_basisX.qasm").out);
  }
}

TEST_F(NoisyDevice, AReleasedFolderGetsAnAllowanceOnlyWhereThatIsProved) {
  const auto bound = [&](const std::string& arguments) {
    return nlohmann::json::parse(run("tdoped learn --json " + arguments).out);
  };
  const auto plain = bound("fixtures/version2/device");
  EXPECT_NEAR(bound("fixtures/version2/device --gate-error 1e-4")["distance_bound"],
              plain["distance_bound"].get<double>() + 1e-4 * plain["cx_gates"].get<int>(), 1e-12);
  const auto merged = bound("fixtures/version1/device --gate-error 1e-4");
  EXPECT_EQ(merged["distance_bound"], 1);
  EXPECT_THAT(text_of(merged), HasSubstr("may differ in their cx"));
}

TEST_F(NoisyDevice, TheLikelihoodMethodStopsWhenShotsNoLongerHelp) {
  const auto last_plan = [&](const std::string& nullity, const std::string& noise) {
    EXPECT_EQ(run("rm -rf d").status, 0);
    nlohmann::json plan = tdoped("plan d --modes 6 --method likelihood --nullity " + nullity);
    while (!plan["circuits"].empty()) {
      measure("d examples/doped.qasm " + noise);
      plan = tdoped("plan d");
    }
    return text_of(plan);
  };
  const auto names_the_gates =
      AllOf(HasSubstr("more shots no longer help, and gate noise is a likely cause"),
            HasSubstr("tdoped plan NEW --target"), testing::Not(HasSubstr("larger nullity")));
  for (const char* nullity : {"4", "auto"}) {
    EXPECT_THAT(last_plan(nullity, "--gate-error 0.003 --depolarising 0.001"), names_the_gates);
    const auto learned = tdoped("learn d", 1);
    EXPECT_THAT(text_of(learned), names_the_gates);
    EXPECT_LT(learned["copies"], 200'000);
  }
  EXPECT_THAT(last_plan("0", ""), HasSubstr("nullity"));
  EXPECT_THAT(last_plan("0", ""), testing::Not(names_the_gates));
  EXPECT_LT(tdoped("learn examples/doped.qasm --method likelihood --nullity 4 --gate-error 0.003",
                   1)["copies"],
            20'000);
}

}  // namespace
}  // namespace tdoped
