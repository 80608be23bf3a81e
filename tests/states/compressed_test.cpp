#include "support.h"

#include "tdoped/circuits/random_circuits.h"
#include "tdoped/gaussian/random_gaussian.h"
#include "tdoped/states/random_states.h"

namespace tdoped {
namespace {

/// Every third has a frame of exact zeros, in which outcomes are certain or impossible.
CompressedState some_state(int n, int core, Rng& rng) {
  CompressedState state = random_compressible_state(n, core, rng);
  if (rng.integer(0, 2) == 0) state.frame = random_signed_permutation(n, rng);
  return state;
}

MixedState some_mixed_state(int n, int core, Rng& rng) {
  return {random_orthogonal(n, rng), random_density_matrix(core, rng.integer(1, 3), rng)};
}

TEST(CompressedState, OperatorsAndCorrelationsMatchTheOracle) {
  Rng rng(1);
  for (int trial = 0; trial < 60; ++trial) {
    const int n = rng.integer(1, 8);
    CompressedState state = some_state(n, rng.integer(0, std::min(n, 3)), rng);
    const ComplexVector before = oracle::vector_of(state);
    const RealMatrix correlation = oracle::correlation(before);
    EXPECT_LT(oracle::distance(state.to_vector().amplitudes(), before), 1e-12);
    EXPECT_LT((correlation_matrix(state) - correlation).norm(), 1e-12);
    EXPECT_LT((spectrum_of(state).occupations - spectrum_of(correlation).occupations).norm(),
              1e-12);

    const int kappa = rng.integer(1, std::min(2 * n, 5));
    const int old_core = state.core.modes();
    const MajoranaSum gate = random_non_gaussian_gate(n, kappa, false, rng).unitary;
    state.apply(gate);
    EXPECT_LE(state.core.modes(), old_core + kappa);
    EXPECT_LT(oracle::distance(oracle::vector_of(state), oracle::apply(gate, before)), 1e-12);
  }
}

TEST(CompressedState, ExpectationsOfAnyStringMatchTheOracle) {
  Rng rng(2);
  for (int trial = 0; trial < 150; ++trial) {
    const int n = rng.integer(1, 7);
    const CompressedState state = some_state(n, rng.integer(0, std::min(n, 4)), rng);
    const MajoranaSum sum = random_sum(n, 3, rng);
    const ComplexVector vector = oracle::vector_of(state);
    const Complex expected = vector.dot(oracle::apply(sum, vector).col(0));
    EXPECT_LT(std::abs(state.expectation(to_pauli(sum)) - expected), 1e-10) << trial;
  }
}

TEST(CompressedState, LongOddStringsConnectTheTwoParities) {
  Rng rng(6);
  for (int trial = 0; trial < 60; ++trial) {
    const int n = rng.integer(3, 5);
    const CompressedState state = random_compressible_state(n, rng.integer(1, n), rng);
    std::vector<int> indices = rng.permutation(2 * n);
    indices.resize(2 * rng.integer(2, n - 1) + 1);
    const ComplexVector vector = oracle::vector_of(state);
    const Complex expected = vector.dot(oracle::apply(majoranas(indices), vector).col(0));
    ASSERT_GT(std::abs(expected), 1e-6);
    EXPECT_LT(std::abs(state.expectation(majoranas(indices)) - expected), 1e-10) << trial;
  }
}

TEST(CompressedState, PostSelectionCoversAMixedStateWhoseErrorIsAllInTheOutcome) {
  const double probability = 0.04;
  const double error = 1e-3;
  const ComplexVector known{{std::sqrt(1 - probability), std::sqrt(probability), 0, 0}};
  ComplexMatrix meant = (1 - error) * known * known.adjoint();
  meant(3, 3) += error;
  CompressedState state = CompressedState::from_vector(StateVector::from_amplitudes(known));
  state.error_bound = density_trace_distance(meant, oracle::density_of(state));
  state.post_select(0, 1);
  const ComplexMatrix reads_one = ComplexVector{{0, 1, 0, 1}}.asDiagonal();
  meant = reads_one * meant * reads_one;
  const double distance = density_trace_distance(meant / meant.trace(), oracle::density_of(state));
  EXPECT_LE(distance, state.error_bound);
  EXPECT_NEAR(state.error_bound, error / probability, 1e-9);
}

TEST(CompressedState, ALongPauliStringNeedsNoLargeCore) {
  CompressedState state = CompressedState::vacuum(150);
  state.apply(to_majorana(PauliSum(0.6) + Complex(0, 0.8) * pauli('X', 3) * pauli('Y', 140)));
  EXPECT_LE(state.core.modes(), 2);
  EXPECT_NEAR(state.expectation(pauli('X', 3) * pauli('X', 140)).real(), -0.96, 1e-12);
}

TEST(CompressedState, ShrinkingIsExactOrWithinItsBound) {
  Rng rng(3);
  for (int core = 0; core <= 6; ++core) {
    const StateVector exact = random_compressible_state(7, core, rng).to_vector();
    CompressedState state = CompressedState::from_vector(exact);
    EXPECT_LT(state.shrink(), 1e-12);
    EXPECT_EQ(state.core.modes(), core == 2 ? 1 : core);  // Two pure modes have nullity 1.
    EXPECT_LT(oracle::distance(oracle::vector_of(state), exact.amplitudes()), 1e-11);

    const StateVector nearby = random_state_at_distance(exact, 0.01, rng);
    state = CompressedState::from_vector(nearby);
    EXPECT_LE(state.shrink(0.02), 0.02);
    EXPECT_LE(state.core.modes(), core);
    EXPECT_NEAR(trace_distance(state.to_vector(), nearby), state.error_bound, 1e-12);
  }
}

TEST(CompressedState, PostSelectionMatchesTheOracleAndKeepsTheCore) {
  Rng rng(4);
  for (int qubit = 0; qubit < 7; ++qubit) {
    CompressedState state = random_compressible_state(7, 3, rng);
    const int outcome = qubit % 2;
    const ComplexVector kept = oracle::apply(PauliSum(0.5) + (0.5 - outcome) * pauli('Z', qubit),
                                             oracle::vector_of(state));
    EXPECT_NEAR(state.post_select(qubit, outcome), kept.squaredNorm(), 1e-12);
    EXPECT_LT(oracle::distance(oracle::vector_of(state), kept.normalized()), 1e-11);
    EXPECT_LE(state.core.modes(), 3);
    EXPECT_THAT(error_of([&] { state.post_select(qubit, 1 - outcome); }), HasSubstr("never reads"));
  }
}

TEST(State, DistancesAcrossFramesMatchTheOracle) {
  Rng rng(5);
  for (int trial = 0; trial < 90; ++trial) {
    const int n = rng.integer(1, 6);
    const auto draw = [&](bool mixed) {
      const int core = rng.integer(0, std::min(n, 3));
      return mixed ? State(some_mixed_state(n, core, rng)) : State(some_state(n, core, rng));
    };
    const State a = draw(trial % 3 > 0);
    const State b = draw(trial % 3 > 1);
    const double expected = density_trace_distance(oracle::density_of(a), oracle::density_of(b));
    EXPECT_NEAR(trace_distance(a, b), expected, trial % 3 == 0 ? 1e-11 : 1e-7) << trial;
    EXPECT_NEAR(trace_distance(b, a), expected, 1e-7) << trial;
    EXPECT_LT((density_matrix(a) - oracle::density_of(a)).norm(), 1e-12);
  }
}

TEST(State, ATinyDistanceAtManyModesIsAccurate) {
  Rng rng(6);
  const CompressedState a = random_compressible_state(80, 4, rng);
  CompressedState b = a;
  b.core = random_state_at_distance(a.core, 1e-9, rng);
  b.apply(majoranas({3, 50, 99}));
  b.apply(majoranas({3, 50, 99}));
  EXPECT_NEAR(trace_distance(a, b), 1e-9, 1e-12);
}

TEST(State, AMixedStateShrinksToItsNullity) {
  Rng rng(7);
  const ComplexMatrix density = oracle::density_of(some_mixed_state(5, 3, rng));
  MixedState state = MixedState::from_density_matrix(density);
  state.shrink();
  EXPECT_EQ(state.core.rows(), 8);
  EXPECT_LT((oracle::density_of(state) - density).norm(), 1e-10);
}

TEST(Sampling, ShotsFitTheOracleDistribution) {
  Rng rng(8);
  for (const int n : {3, 11, 14}) {
    const CompressedState state = some_state(n, 3, rng);
    const RealVector expected = oracle::vector_of(state).cwiseAbs2();
    EXPECT_GT(goodness_of_fit(sample(state, 1'000'000, rng), expected), 1e-4);
    Counts one_by_one;  // Single shots measure mode by mode for longest.
    for (int shot = 0; shot < 4000; ++shot) one_by_one[sample(state, 1, rng).begin()->first] += 1;
    EXPECT_GT(goodness_of_fit(one_by_one, expected), 1e-4);
  }
  const State mixed = some_mixed_state(5, 2, rng);
  EXPECT_GT(
      goodness_of_fit(sample(mixed, 100'000, rng), oracle::density_of(mixed).diagonal().real()),
      1e-4);
}

TEST(Sampling, ShotsOnManyQubitsHaveTheRightMeans) {
  Rng rng(9);
  CompressedState state = CompressedState::vacuum(40);
  state.core = random_state(4, rng);
  for (int i = 0; i < 60; ++i) state.apply(std::vector{random_matchgate(i % 39, rng)});
  ZTally tally(40);
  for (const auto& [bits, count] : sample(state, 2000, rng)) tally.add(bits, count);
  const RealVector expected = 1 - 2 * spectrum_of(state).occupations.array();
  EXPECT_EQ(tally.shots(), 2000);
  EXPECT_LT((tally.means() - expected).cwiseAbs().maxCoeff(), 4.5 / std::sqrt(2000));
}

TEST(Sampling, ReadOutFlipsAreIndependent) {
  Rng rng(10);
  const Counts counts = with_readout_flips({{"01", 100'000}}, 0.1, rng);
  EXPECT_GT(goodness_of_fit(counts, RealVector{{0.09, 0.81, 0.01, 0.09}}), 1e-4);
}

}  // namespace
}  // namespace tdoped
