#include "support.h"

#include "tdoped/learning/confidence.h"
#include "tdoped/learning/learner.h"
#include "tdoped/learning/simulator.h"
#include "tdoped/learning/tester.h"
#include "tdoped/learning/tomography.h"
#include "tdoped/states/random_states.h"

namespace tdoped {
namespace {

TEST(KnownErrors, TheCertificateCoversReadOutErrorsOnAnyState) {
  Rng rng(1);
  for (int trial = 0; trial < 200; ++trial) {
    const int n = rng.integer(1, 4);
    const int t = rng.integer(0, n);
    const double weight = trial % 4 == 0 ? 0 : std::pow(10, rng.uniform(-3, -0.3));
    const ComplexMatrix density = nearly_compressible_density(n, t, weight, rng);
    const auto source = simulated_source(MixedState::from_density_matrix(density), trial,
                                         {.readout_error = rng.uniform(0, 0.3)});
    const LearnedState learned = learn(*source, {t, 0.1, 1e-4, trial % 3 == 0}, 1e11, 1e10);
    EXPECT_LE(density_trace_distance(oracle::density_of(learned.state), density),
              learned.distance_bound + 1e-9);
    EXPECT_LE(learned.distance_bound, 0.03 + 3 * std::sqrt(weight));
    EXPECT_LE(learned.suggested_nullity,
              spectrum_of(density_correlation_matrix(density)).nullity());
  }
}

TEST(KnownErrors, TheCertificateIsTheFormulaOfTheDocs) {
  const double p = 0.1;
  const RealMatrix frame = CompressedState::vacuum(3).frame;
  const ComplexVector leaking{{0.96, 0, 0.28, 0, 0, 0, 0, 0}};
  const CoreCounts counts =
      simulated_source(CompressedState::from_vector(StateVector::from_amplitudes(leaking)), 1,
                       {.readout_error = p})
          ->measure_core(frame, 1, 10'000);
  const double a = (1 - p) * (1 - p);
  const double b = p * (1 - p);
  const double q = (rate_upper_bound(counts.leaked.sum(), 30'000, 0.05) - (1 - a)) / (a - b);
  const double s =
      pure_tomography(counts.kept, 0.05, p).error_bound + q * b / (q * b + (1 - q) * a);
  const double block = s + q * (1 - s);
  EXPECT_NEAR(reconstruct(frame, counts, false, 0.1, {p, 0.25}).distance_bound,
              block / 2 + std::sqrt(block * block / 4 + q) + 0.25, 1e-12);

  // Exact frequencies of the maximally mixed state leave only the radius, times 2^t / 2.
  const double g = 3 / (1 - 2 * p);
  EXPECT_NEAR(mixed_tomography(CoreCounts::Matrix::Constant(4, 9, 2500), 0.05, p).error_bound,
              2 * bernstein_radius(std::pow((g * g + 3) / 12, 2) / 1e4,
                                   2 * std::pow((1 + g) / 6, 2) / 1e4, std::log(8 / 0.05)),
              1e-12);
}

TEST(KnownErrors, NoNullityIsSuggestedThatTheErrorBoundCouldExplain) {
  Rng rng(3);
  CompressedState state =
      CompressedState::from_vector(random_state_at_distance(StateVector(4), 0.2, rng));
  for (const bool mixed : {false, true}) {
    for (const double error : {0.0, 0.2}) {
      state.error_bound = error;
      const LearnedState learned =
          learn(*simulated_source(state, 1), {4, 0.1, 0.05, mixed}, 1e10, 1e9);
      EXPECT_EQ(learned.suggested_nullity, error == 0 ? 4 : 0);
    }
  }
}

TEST(KnownErrors, TheTesterWidensItsIntervalAndStopsWhenItCannotDecide) {
  Rng rng(2);
  CompressedState state = random_compressible_state(5, 4, rng);
  const TestingGoal goal{.close = 0.001, .far = 0.2};
  const TestResult exact = test_with_copies(*simulated_source(state, 1), goal, 1e9);
  state.error_bound = 0.01;
  const TestResult widened = test_with_copies(*simulated_source(state, 1), goal, 1e9);
  EXPECT_NEAR(widened.distance_lower, exact.distance_lower - 0.01, 1e-12);
  EXPECT_NEAR(widened.distance_upper, std::min(1.0, exact.distance_upper + 0.01), 1e-12);
  state.error_bound = 0.6;
  const TestResult hopeless = test_certified(*simulated_source(state, 1), goal);
  EXPECT_EQ(hopeless.verdict, TestVerdict::kUndecided);
  EXPECT_LT(hopeless.copies, 10'000);
}

}  // namespace
}  // namespace tdoped
