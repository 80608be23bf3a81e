#include "tdoped/device/folder.h"

#include <fmt/format.h>

#include "support.h"

#include "tdoped/circuits/random_circuits.h"
#include "tdoped/io/qasm.h"
#include "tdoped/learning/simulator.h"
#include "tdoped/states/random_states.h"

namespace tdoped {
namespace {

/// The device: it knows nothing but the files.
void run_on_the_oracle(const Scratch& folder, const std::vector<std::string>& names,
                       const ComplexVector& state, Rng& rng, Shots shots = 400'000,
                       double flips = 0) {
  for (const std::string& name : names) {
    const QubitCircuit circuit = read_qasm(folder / (name + ".qasm"));
    const bool calibrates = name.starts_with("calibration");
    RealVector odds =
        oracle::apply(circuit, calibrates ? oracle::vacuum(circuit.qubits) : state).cwiseAbs2();
    for (Index bit = 1; bit < odds.size(); bit *= 2) {
      const RealVector before = odds;
      for (Index i = 0; i < odds.size(); ++i) odds[i] += flips * (before[i ^ bit] - before[i]);
    }
    const std::vector<Shots> drawn = rng.multinomial(shots, odds);
    std::string text = "outcome,shots\n";
    for (std::size_t i = 0; i < drawn.size(); ++i)
      text += fmt::format("{:0{}b},{}\n", i, circuit.qubits, drawn[i]);
    folder.write(name + ".counts.csv", text);
  }
}

/// With the advised shots, and a new DeviceFolder for each step. Returns the rounds.
int follow_the_plan(const Scratch& folder, const PlanRequest& request, const ComplexVector& state,
                    Rng& rng, double flips = 0) {
  NextRound next = DeviceFolder::start(folder / "", request);
  while (!next.circuits.empty()) {
    const Shots shots = DeviceFolder(folder / "").advised_shots(next.round, 0.1, 0.05);
    run_on_the_oracle(folder, next.circuits, state, rng, shots, flips);
    next = DeviceFolder(folder / "").plan_next_round();
  }
  return next.round;
}

LearnedState learn_through_files(const Scratch& folder, const ComplexVector& input, Rng& rng) {
  run_on_the_oracle(folder, DeviceFolder(folder / "").circuits(1), input, rng);
  DeviceFolder(folder / "").plan_second_round();
  run_on_the_oracle(folder, DeviceFolder(folder / "").circuits(2), input, rng);
  return DeviceFolder(folder / "").learn(false, 0.01);
}

TEST(DeviceFolder, CertifiesAStateWithNoDefiniteParityThroughFilesAlone) {
  Rng rng(1);
  const CompressedState state = random_compressible_state(6, 3, rng);
  const Scratch folder;
  DeviceFolder::plan_first_round(folder / "", 6, 3);
  for (const LearnedState& learned : {learn_through_files(folder, oracle::vector_of(state), rng),
                                      DeviceFolder(folder / "").learn(true, 0.01)}) {
    EXPECT_EQ(learned.copies, (11 + 27) * 400'000);
    EXPECT_LT(learned.distance_bound, 0.1);
    EXPECT_LE(density_trace_distance(oracle::density_of(learned.state), oracle::density_of(state)),
              learned.distance_bound);
  }
}

TEST(DeviceFolder, TheAdvisedShotsCertifyByLikelihoodInTwoRounds) {
  Rng rng(4);
  for (const bool flat : {false, true}) {
    const CompressedState state = random_compressible_state(8, 4, rng);
    const Scratch folder;
    const PlanRequest request{8, {.nullity = 4}, {Method::kLikelihood}, {}, flat};
    EXPECT_EQ(follow_the_plan(folder, request, oracle::vector_of(state), rng), 2);
    const LearnedState learned = DeviceFolder(folder / "").learn(false, 0.05);
    EXPECT_LE(learned.distance_bound, 0.1);
    EXPECT_LE(learned.copies, 30'000);
    EXPECT_EQ(DeviceFolder(folder / "").effort(2).circuits, 18);
    EXPECT_LE(density_trace_distance(oracle::density_of(learned.state), oracle::density_of(state)),
              0.1);
  }
}

TEST(DeviceFolder, BothMethodsCalibrateAndFindTheNullity) {
  Rng rng(5);
  for (const Method method : {Method::kPaper, Method::kLikelihood}) {
    const CompressedState state = random_compressible_state(5, 3, rng);
    const Scratch folder;
    follow_the_plan(folder, {5, {}, {method, true, true}}, oracle::vector_of(state), rng, 0.01);
    DeviceFolder device(folder / "");
    const LearnedState learned = device.learn(false, 0.05);
    EXPECT_LE(learned.distance_bound, 0.1);
    EXPECT_LE(trace_distance(learned.state, state), 0.1);
    EXPECT_EQ(device.nullity(), 3);
    EXPECT_NE(device.test({3, 0.001, 0.5}).verdict, TestVerdict::kFar);
  }
}

TEST(DeviceFolder, ThePapersMethodGrowsItsCoreForModesThatTheFirstRoundMisses) {
  Rng rng(6);
  const ComplexVector cat =
      std::sqrt(0.98) * oracle::vacuum(4) + std::sqrt(0.02) * ComplexVector::Unit(16, 15);
  const Scratch folder;
  EXPECT_GT(follow_the_plan(folder, {4, {}, {.find_nullity = true}}, cat, rng), 2);
  EXPECT_LE(DeviceFolder(folder / "").learn(false, 0.05).distance_bound, 0.1);
}

// A leak of 0.002 leaves enough of epsilon = 0.1, but not of what an error of 0.06 leaves of it.
TEST(DeviceFolder, FindsTheNullityThatASourceDoesWhenTheStateHasAnError) {
  Rng rng(7);
  const ComplexVector cat =
      std::sqrt(0.998) * oracle::vacuum(4) + std::sqrt(0.002) * ComplexVector::Unit(16, 15);
  const Strategy strategy{.find_nullity = true};
  for (const auto& [error, nullity] : {std::pair{0.0, 0}, {0.06, 4}}) {
    const Scratch folder;
    NextRound next = DeviceFolder::start(folder / "", {4, {}, strategy});
    DeviceFolder device(folder / "");
    device.assume_errors({.state = error});
    for (; !next.circuits.empty(); next = device.plan_next_round())
      run_on_the_oracle(folder, next.circuits, cat, rng, 100'000'000);
    EXPECT_EQ(device.nullity(), nullity);
    EXPECT_LE(device.learn(false, 0.05).distance_bound, 0.1);

    CompressedState state = CompressedState::from_vector(StateVector::from_amplitudes(cat));
    state.error_bound = error;
    EXPECT_EQ(core_modes_of(learn_with(*simulated_source(state, 1), {}, strategy).state), nullity);
  }
}

TEST(DeviceFolder, ARecordOfErrorsLapsesAsSoonAsItsCountsChange) {
  const Scratch folder;
  DeviceFolder::plan_first_round(folder / "", 1, 0);
  DeviceFolder device(folder / "");
  const std::string name = device.simulate_counts(CompressedState::vacuum(1), 99, 0.2, 1).at(0);
  const std::string recorded = read_text(folder / name);
  EXPECT_EQ(device.known_errors().readout, 0.2);
  std::string changed = recorded;  // Of the same size.
  changed[changed.find_last_of("0123456789")] ^= 1;
  folder.write(name, changed);
  EXPECT_EQ(device.known_errors().readout, 0);
  folder.write(name, recorded + " ");
  EXPECT_EQ(device.known_errors().readout, 0.2);
}

TEST(DeviceFolder, APreparationStartsEveryCircuit) {
  Rng rng(2);
  const QubitCircuit preparation = random_matchgate_circuit(6, 20, 0, rng);
  const Scratch folder;
  DeviceFolder::plan_first_round(folder / "", 6, 0, preparation);
  const LearnedState learned = learn_through_files(folder, oracle::vacuum(6), rng);
  EXPECT_LT(oracle::distance(oracle::vector_of(std::get<CompressedState>(learned.state)),
                             oracle::apply(preparation, oracle::vacuum(6))),
            0.02);
}

TEST(DeviceFolder, BadCountsAreNamedAndNeverOverwritten) {
  Rng rng(3);
  const State state = random_compressible_state(2, 1, rng);
  const Scratch folder;
  DeviceFolder::plan_first_round(folder / "", 2, 1);
  DeviceFolder device(folder / "");
  EXPECT_THAT(error_of([&] { device.plan_second_round(); }),
              HasSubstr("round1_000.counts.json: is missing"));
  const auto mine = folder.write("round1_001.counts.json", R"({"011": 7})");
  EXPECT_EQ(device.simulate_counts(state, 1000, 0, 1).size(), 2);
  EXPECT_THAT(error_of([&] { device.plan_second_round(); }),
              AllOf(HasSubstr("round1_001.counts.json"), HasSubstr("3 bits")));
  folder.write("round1_001.counts.json", R"({"01": 7})");
  EXPECT_THAT(error_of([&] { device.learn(false, 0.1); }), HasSubstr("not planned"));
  device.plan_second_round();
  EXPECT_THAT(error_of([&] { device.learn(false, 0.1); }), HasSubstr("round2_basisX.counts.json"));
  device.simulate_counts(state, 1000, 0, 1);
  EXPECT_EQ(read_text(mine), R"({"01": 7})");
  folder.write("round1_001.counts.json", R"({ "0x1" : 7 })");
  EXPECT_NO_THROW(DeviceFolder(folder / "").learn(false, 0.1));
  folder.write("round1_001.counts.json", R"({"01": 8})");
  EXPECT_THAT(error_of([&] { DeviceFolder(folder / "").learn(false, 0.1); }),
              AllOf(HasSubstr("round1_001.counts.json"), HasSubstr("changed")));
  EXPECT_THAT(error_of([&] { DeviceFolder::plan_first_round(folder / "", 3, 1); }),
              HasSubstr("another plan"));
}

}  // namespace
}  // namespace tdoped
