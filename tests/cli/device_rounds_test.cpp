#include <fmt/format.h>

#include "cli/shell.h"

#include "tdoped/io/files.h"

namespace tdoped {
namespace {

class DeviceRounds : public Shell {
 protected:
  /// Measures and plans until nothing is left. Returns the last plan.
  [[nodiscard]] nlohmann::json finish(const std::string& flags = "") const {
    while (true) {
      EXPECT_EQ(run("tdoped measure device examples/doped.qasm " + flags).status, 0);
      nlohmann::json plan = tdoped("plan device");
      if (plan["circuits"].empty()) return plan;
    }
  }

  static std::string warnings_of(const nlohmann::json& result) {
    return result.value("warnings", nlohmann::json::array()).dump();
  }
};

TEST_F(DeviceRounds, TheNullityIsFoundAtUnderTwiceTheCopies) {
  for (const std::string method : {"paper", "likelihood"}) {
    const auto told = tdoped("learn examples/doped.qasm --nullity 4 --method " + method);
    const auto found = tdoped("learn examples/doped.qasm --nullity auto --method " + method);
    EXPECT_EQ(found["nullity"], 4);
    EXPECT_LE(found["copies"], 2 * told["copies"].get<double>());
  }
}

TEST_F(DeviceRounds, CalibrationCircuitsHaveNoPreparationAndCostNoCopies) {
  const auto plan = tdoped(
      "plan device --nullity 4 --method likelihood --calibrate --prepare examples/doped.qasm");
  EXPECT_EQ(plan["circuits"].size(), 13 + 2);
  EXPECT_GT(plan["two_qubit_gates"], plan["depth"]);
  EXPECT_EQ(tdoped("sample device/calibration1_zeros.qasm --shots 9")["counts"]["000000"], 9);
  EXPECT_EQ(tdoped("sample device/calibration1_ones.qasm --shots 9")["counts"]["111111"], 9);
  const auto last = finish("--readout-error 0.01");
  const auto learned = tdoped("learn device");
  EXPECT_EQ(learned["distance_bound"], last["distance_bound"]);
  EXPECT_THAT(learned["assumes"].get<std::string>(), HasSubstr("do not drift"));
  const auto tested = tdoped("test device --close 0.01 --far 0.3");
  EXPECT_EQ(tested["copies"], 13 * plan["shots"].get<int>());
  EXPECT_EQ(tested["calibration_shots"], 2 * plan["shots"].get<int>());
  expect_refusal("tdoped learn device --readout-error 0.01", 2, "leave out");
}

TEST_F(DeviceRounds, CountsThatContradictTheReadOutCertifyNothing) {
  ASSERT_EQ(tdoped("plan device --modes 6 --nullity 4 --method likelihood")["round"], 1);
  EXPECT_GT(finish()["distance_bound"], 0.05);
  EXPECT_GT(tdoped("learn device --readout-error 0.001")["distance_bound"], 0.04);
  EXPECT_EQ(tdoped("learn device --readout-error 0.01", 1)["distance_bound"], 1);

  ASSERT_EQ(run(R"(rm -r device
                   tdoped plan device --modes 6 --nullity 4 --method likelihood --calibrate
                   tdoped measure device examples/doped.qasm --readout-error 0.01
                   tdoped plan device
                   tdoped measure device examples/doped.qasm --readout-error 0.05
                   rm device/*.errors.json)")
                .status,
            0);
  EXPECT_TRUE(tdoped("plan device")["circuits"].empty());
  const auto drifted = tdoped("learn device", 1);
  EXPECT_EQ(drifted["distance_bound"], 1);
  EXPECT_THAT(warnings_of(drifted), HasSubstr("drifted"));
}

TEST_F(DeviceRounds, TheTesterTakesThePlansDelta) {
  ASSERT_EQ(run(R"(tdoped plan device --modes 6 --nullity 4 --method likelihood --delta 0.001
                   tdoped measure device examples/doped.qasm)")
                .status,
            0);
  const std::string test = "test device --close 0 --far 0.5";
  EXPECT_EQ(tdoped(test), tdoped(test + " --delta 0.001"));
  EXPECT_NE(tdoped(test), tdoped(test + " --delta 0.05"));
}

TEST_F(DeviceRounds, TooFewShotsAreToppedUpAndASmallerEpsilonGoesOn) {
  ASSERT_EQ(run(R"(tdoped plan device --modes 6 --nullity 4 --method likelihood
                   tdoped measure device examples/doped.qasm --shots 30)")
                .status,
            0);
  EXPECT_EQ(tdoped("plan device")["circuits"][0], "round2_000.qasm");
  expect_refusal("tdoped learn device", 2, "round2_000.counts.json: is missing");
  EXPECT_LE(finish()["distance_bound"], 0.1);
  EXPECT_FALSE(tdoped("plan device --epsilon 0.03")["circuits"].empty());
  EXPECT_THAT(warnings_of(tdoped("learn device", 1)), HasSubstr("is left out"));
  EXPECT_LE(finish()["distance_bound"], 0.03);
}

TEST_F(DeviceRounds, TheWrongBitOrderIsNoticedAndCostsNoShots) {
  ASSERT_EQ(run(R"(tdoped plan device --modes 6 --nullity 4 --method likelihood
                   tdoped measure device examples/doped.qasm --bit-order big)")
                .status,
            0);
  const auto wrong = tdoped("plan device");
  EXPECT_THAT(warnings_of(wrong), HasSubstr("--bit-order big"));
  const auto right = tdoped("plan device --bit-order big");
  EXPECT_NE(right["circuits"], wrong["circuits"]);
  EXPECT_EQ(tdoped("plan device --bit-order big")["circuits"], right["circuits"]);
  folder.write("device/round2_certificate.counts.json", R"({"000000": 9})");
  EXPECT_THAT(warnings_of(tdoped("plan device --bit-order big")), HasSubstr("is not used"));
}

TEST_F(DeviceRounds, WhatContradictsThePlanOrDamagesItIsRefused) {
  ASSERT_EQ(tdoped("plan device --modes 6 --nullity 4 --method likelihood")["round"], 1);
  const std::string certificate = fmt::format("device/round{}_cert*.npz", finish()["round"].dump());
  expect_refusal("tdoped plan device --modes 6 --nullity 4", 2, "by likelihood");
  expect_refusal("tdoped plan device --calibrate", 2, "no calibration");
  expect_refusal("tdoped learn device --method paper", 2, "is for --method likelihood");
  expect_refusal("tdoped learn device --mixed", 2, "pure state");
  expect_refusal("tdoped plan wide --modes 21 --nullity 1 --method likelihood", 3,
                 "--method paper");
  expect_refusal(
      fmt::format("tdoped compress examples/doped.qasm -o {}; tdoped learn device", certificate), 2,
      "not the state that the plan certifies");
  const std::string plan = read_text(folder / "device/plan.json");
  for (const auto& [from, to, message] :
       {std::tuple{"\"settings\"", "\"certificate\"", "wrong kind"},
        std::tuple{"\"likelihood\"", "\"other\"", "'other' is unknown"},
        std::tuple{"\"format_version\": 2", "\"format_version\": 4", "format version is 4"}}) {
    std::string damaged = plan;
    folder.write("device/plan.json", damaged.replace(damaged.find(from), std::strlen(from), to));
    expect_refusal("tdoped learn device", 2, message);
  }
}

TEST_F(DeviceRounds, ThePapersPlanKeepsItsGoalAndEnds) {
  ASSERT_EQ(run(R"(tdoped plan device --modes 6 --nullity 4 --epsilon 0.02 --delta 0.001
                   tdoped plan device --modes 6 --nullity 4
                   tdoped measure device examples/doped.qasm)")
                .status,
            0);
  EXPECT_EQ(tdoped("plan device")["shots"], 885'915);
  ASSERT_EQ(run("cp -r device poor; tdoped measure poor examples/doped.qasm --shots 22971").status,
            0);
  const auto poor = tdoped("learn poor", 1);
  EXPECT_EQ(poor["certified"], false);
  EXPECT_LT(poor["distance_bound"], 0.1);

  const auto last = finish();
  EXPECT_EQ(last["round"], 2);
  EXPECT_EQ(tdoped("plan device --modes 6 --nullity 4"), last);
  EXPECT_EQ(tdoped("learn device")["distance_bound"], last["distance_bound"]);
  EXPECT_LE(last["distance_bound"], 0.02);
}

TEST_F(DeviceRounds, PoorCountsAreStatus1WithNoEpsilonGiven) {
  ASSERT_EQ(run("tdoped plan device --modes 6 --nullity 4").status, 0);
  EXPECT_GT(finish("--shots 50")["distance_bound"], 0.1);
  EXPECT_EQ(tdoped("learn device", 1)["certified"], false);
}

TEST_F(DeviceRounds, TheSuggestedNullityStatesItsConfidence) {
  const std::string learn = "learn examples/doped.qasm --nullity 4 --delta 0.125 --method ";
  EXPECT_EQ(tdoped(learn + "paper")["suggested_nullity_confidence"], 0.75);
  EXPECT_EQ(tdoped(learn + "likelihood")["suggested_nullity_confidence"], 0.875);
}

TEST_F(DeviceRounds, ReadOutErrorsAreSimulatedAtAnySize) {
  std::string circuit = "qreg q[40];";
  for (int k = 0; k < 39; ++k) circuit += fmt::format("rxx(1) q[{}], q[{}];", k, k + 1);
  folder.write("wide.qasm", circuit + "cz q[3], q[5];");
  const auto learned = tdoped("learn wide.qasm --nullity 4 --readout-error 0.01");
  EXPECT_LE(learned["true_distance"], learned["distance_bound"]);
  EXPECT_NEAR(learned["leak_rate"], 1 - std::pow(0.99, 36), 0.01);
}

}  // namespace
}  // namespace tdoped
