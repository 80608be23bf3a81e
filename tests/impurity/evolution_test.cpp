#include "tdoped/impurity/evolution.h"

#include "support.h"

#include "tdoped/impurity/detail/free_motion.h"
#include "tdoped/impurity/detail/split.h"
#include "tdoped/impurity/models.h"
#include "tdoped/impurity/propagator.h"
#include "tdoped/linalg/decompositions.h"
#include "tdoped/states/random_states.h"

namespace tdoped {
namespace {

TEST(Propagator, MatchesTaylorStepsPhaseIncluded) {
  Rng rng(1);
  for (const int n : {1, 2, 3, 7}) {
    const MajoranaSum terms = random_sum(n, 6, rng);
    for (const MajoranaSum& sum :
         {terms + terms.adjoint(), MajoranaSum(), MajoranaSum(2.5), to_majorana(pauli('Z', 0))}) {
      for (const double time : {0.0, 0.7, -3.0}) {
        StateVector state = time > 0 ? StateVector(n) : random_state(n, rng);
        const ComplexVector expected = oracle::evolve(sum, state.amplitudes(), time);
        Propagator(Hamiltonian(sum, n)).evolve(state, time);
        EXPECT_LT((state.amplitudes() - expected).norm(), 1e-10) << n << " " << time;
      }
    }
  }
}

TEST(Propagator, ProductFormulasHaveTheirOrders) {
  const Hamiltonian ising = ising_model(6);
  StateVector exact(6);
  Propagator(ising).evolve(exact, 0.4);
  for (const int order : {1, 2}) {
    EXPECT_NEAR(trace_distance(trotter_state(ising, 0.4, 20, order), exact) /
                    trace_distance(trotter_state(ising, 0.4, 40, order), exact),
                2 * order, 0.1);
  }
  EXPECT_NEAR(trace_distance(euler_state(ising, 0.4, 2e-4), exact) /
                  trace_distance(euler_state(ising, 0.4, 1e-4), exact),
              2, 0.05);
}

TEST(FreeMotion, EveryVectorPathGivesTheMatrixExponential) {
  Rng rng(2);
  const MajoranaSum quadratic = detail::split(random_impurity_model(11, 0, rng)).quadratic;
  const RealMatrix expected =
      exp_i(-kI * 1.3 * detail::dense_generator(quadratic, 11).cast<Complex>()).real();
  for (const detail::Kernels* kernels : detail::supported_kernels()) {
    RealMatrix vectors = RealMatrix::Identity(22, 22);
    detail::FreeMotion(quadratic, 11, *kernels).advance(vectors, 1.3);
    EXPECT_TRUE(vectors.isApprox(expected)) << kernels->name;
  }
}

/// Returns the number of active modes.
int expect_engines_agree(const Hamiltonian& hamiltonian, EvolutionOptions options) {
  options.keep_state = true;
  options.engine = Engine::kDense;
  const Evolution dense = evolve(hamiltonian, options);
  options.engine = Engine::kCompressed;
  const Evolution compressed = evolve(hamiltonian, options);
  EXPECT_EQ(compressed.shortfall, "");
  for (std::size_t i = 0; i < dense.points.size(); ++i) {
    const Spectrum& exact = dense.points[i].spectrum;
    const Spectrum& found = compressed.points.at(i).spectrum;
    EXPECT_LE(found.error_bound, options.tolerance);
    EXPECT_LE((found.normal_eigenvalues - exact.normal_eigenvalues).cwiseAbs().maxCoeff(),
              2 * found.error_bound + 1e-10);
    EXPECT_LE((found.occupations - exact.occupations).cwiseAbs().maxCoeff(),
              found.error_bound + 1e-10);
  }
  EXPECT_LE(trace_distance(compressed.state.value().to_vector(), dense.state.value().core),
            compressed.state.value().error_bound + Propagator::kAccuracy);
  return compressed.active_modes;
}

TEST(CompressedEvolution, TheTrueDistanceNeverExceedsTheBoundUpTo18Modes) {
  Rng rng(3);
  int truncated = 0;
  for (int n = 3; n <= 18; ++n) {
    for (const bool quench : {false, true}) {
      EvolutionOptions options{.times = time_grid(rng.uniform(0.1, 0.8), 0.3),
                               .from_free_ground = quench,
                               .tolerance = std::pow(10, rng.uniform(n > 12 ? -3 : -8, -1))};
      for (int k = 0; k < n; ++k) options.initial_bits += "01"[rng.integer(0, 1)];
      const int kept = expect_engines_agree(
          random_impurity_model(n, n > 12 ? 4 : rng.integer(4, 6), rng), options);
      truncated += kept < n ? 1 : 0;
    }
  }
  EXPECT_GT(truncated, 10);
}

TEST(CompressedEvolution, TheRingBondIsQuadraticInEitherParity) {
  for (const int n : {4, 5, 6, 7, 12}) {
    expect_engines_agree(ising_model(n), {.times = {1}});
    expect_engines_agree(ising_model(n),
                         {.times = {1}, .initial_bits = "1" + std::string(n - 1, '0')});
    expect_engines_agree(ising_model(n, 1, 1.7), {.times = {1}, .from_free_ground = true});
  }
}

TEST(CompressedEvolution, HandlesTrivialCases) {
  EXPECT_EQ(expect_engines_agree(ising_model(8, 0), {.times = {0, 2}}), 0);
  expect_engines_agree(ising_model(8), {.times = {0}});
  expect_engines_agree(Hamiltonian(MajoranaSum(), 1), {.times = {1}});
  expect_engines_agree(Hamiltonian(majoranas({0, 2, 4, 6}), 4), {.times = {5}});
}

TEST(Evolution, TheFreeGroundStateIsTheLowestOfTheQuadraticPart) {
  for (const int n : {4, 5, 6}) {
    const Hamiltonian free = ising_model(n, 0, 1.7);
    const Evolution start =
        evolve(free, {.times = {0}, .from_free_ground = true, .keep_state = true});
    EXPECT_NEAR(start.state.value().expectation(free.sum()).real(),
                hermitian_eigenvalues(oracle::apply(free.sum(), oracle::identity(n)))[0], 1e-10);
  }
}

TEST(Evolution, ManyStepsLeaveAGaussianStateGaussian) {
  EXPECT_EQ(
      evolve(ising_model(4, 0), {.times = time_grid(2000, 1)}).points.back().spectrum.nullity(), 0);
}

TEST(Evolution, AShortfallGivesPointsAndTrueAdvice) {
  EvolutionOptions options{
      .times = time_grid(3, 0.5), .tolerance = 1e-6, .memory = MemoryLimit(vector_bytes(13, 6))};
  const Evolution partial = evolve(ising_model(200), options);
  ASSERT_THAT(partial.shortfall, AllOf(HasSubstr("--time"), HasSubstr("--tolerance")));
  EXPECT_GT(partial.points.size(), 2);
  EXPECT_LT(partial.points.back().time, 3);
  const auto advised = [&](const std::string& flag) {
    return std::stod(partial.shortfall.substr(partial.shortfall.find(flag) + flag.size()));
  };
  EXPECT_EQ(
      evolve(ising_model(200), {.times = {advised("--time")}, .memory = options.memory}).shortfall,
      "");
  options.tolerance = advised("--tolerance");
  EXPECT_EQ(evolve(ising_model(200), options).shortfall, "");
}

TEST(Evolution, RefusesWhatNeitherEngineCanDo) {
  const Hamiltonian odd(to_majorana(pauli('X', 50)), 60);
  EXPECT_THAT(error_of([&] { evolve(odd, {.times = {1}, .engine = Engine::kCompressed}); }),
              HasSubstr("parity"));
  EXPECT_THAT(error_of<LimitError>([&] { evolve(odd, {.times = {1}}); }),
              HasSubstr("memory limit"));
  EXPECT_THAT(error_of([&] { evolve(ising_model(4), {.times = {1}, .initial_bits = "01"}); }),
              HasSubstr("4 bits"));
}

TEST(Models, TheExpanderIsSimpleAndFourRegular) {
  Rng rng(4);
  std::vector<int> degrees(60);
  const Hamiltonian free = expander_model(30, rng, 0);
  for (const auto& [string, coefficient] : free.sum().terms()) {
    EXPECT_EQ(coefficient, kI);
    for (const int index : string.indices) ++degrees[index];
  }
  EXPECT_THAT(degrees, testing::Each(4));
}

}  // namespace
}  // namespace tdoped
