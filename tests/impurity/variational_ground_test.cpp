#include "tdoped/impurity/variational_ground.h"

#include "impurity/conserving_models.h"
#include "support.h"

#include "tdoped/impurity/ground_state.h"
#include "tdoped/impurity/models.h"
#include "tdoped/linalg/decompositions.h"
#include "tdoped/linalg/symplectic.h"
#include "tdoped/states/state.h"

namespace tdoped {
namespace {

using Stop = VariationalGround::Stop;

/// The energy and the spectrum that are reported must be those of the state that is kept.
void expect_consistent(const Hamiltonian& hamiltonian, const VariationalGround& found) {
  const StateVector vector = found.state.value().to_vector();
  StateVector image = vector;
  image.apply(hamiltonian.sum());
  EXPECT_NEAR(inner_product(vector, image).real(), found.energy, 1e-10);
  const Spectrum spectrum = spectrum_of(correlation_matrix(vector));
  EXPECT_LT((spectrum.occupations - found.spectrum.occupations).norm(), 1e-10);
  EXPECT_LT((spectrum.normal_eigenvalues - found.spectrum.normal_eigenvalues).norm(), 1e-10);
  EXPECT_NEAR(spectrum.occupations.sum(), found.particles, 1e-10);
}

VariationalGround expect_as_dense(const Hamiltonian& hamiltonian, const Sector& sector, Rng& rng) {
  const GroundState dense = ground_state(hamiltonian, sector, rng);
  VariationalGround found =
      variational_ground(hamiltonian, {.sector = sector, .keep_state = true, .tolerance = 0});
  EXPECT_EQ(found.stop, Stop::kConverged);
  EXPECT_GE(found.energy, dense.energy - 1e-11);
  EXPECT_LE(found.energy, dense.energy + 1e-8);
  expect_consistent(hamiltonian, found);
  if (dense.degeneracy == 1) {
    EXPECT_LE(trace_distance(found.state.value().to_vector(), dense.state),
              5 * found.error_estimate + 2e-5);
  }
  return found;
}

TEST(VariationalGround, AgreesWithTheDenseEngineOnRandomModels) {
  for (int seed = 0; seed < 60; ++seed) {
    SCOPED_TRACE(seed);
    Rng rng(seed);
    const int n = 2 + seed / 4;
    Sector sector;
    if (seed % 4 < 2) sector.particles = rng.integer(n / 4, n - n / 4);
    expect_as_dense(models::spinless(n, seed % 2 == 0, rng), sector, rng);
  }
}

TEST(VariationalGround, AgreesWithTheDenseEngineOnMultipletsInEveryKindOfSector) {
  for (int seed = 0; seed < 48; ++seed) {
    SCOPED_TRACE(seed);
    Rng rng(seed);
    const int sites = 1 + seed / 6;
    const int half = rng.integer(1, sites);
    const std::vector<Sector> sectors{
        {}, {2 * half - 1}, {2 * half, 0, models::even_modes(2 * sites)}};
    expect_as_dense(models::kanamori(sites, seed % 2 == 0, rng), sectors[seed % 3], rng);
  }
}

TEST(VariationalGround, FindsAnImpurityInARotatedBasis) {
  for (int seed = 0; seed < 6; ++seed) {
    SCOPED_TRACE(seed);
    Rng rng(seed);
    const bool real = seed % 2 == 0;
    const Hamiltonian plain = seed < 2 ? anderson_model(8) : models::kanamori(4, real, rng);
    ComplexMatrix unitary = rng.complex_normal_matrix(8, 8);
    if (real) unitary.imag().setZero();
    const Hamiltonian turned = models::rotated(plain, to_symplectic(qr_basis(unitary, 8)));
    const VariationalGround expected = variational_ground(plain, {.sector = {4}});
    const VariationalGround found = expect_as_dense(turned, {4}, rng);
    EXPECT_NEAR(found.energy, expected.energy, 1e-8);
    EXPECT_EQ(found.impurity_modes, expected.impurity_modes);
    EXPECT_LT(found.neglected, 1e-9);
  }
}

TEST(VariationalGround, WhatIsDroppedAsRoundingIsWithinItsBound) {
  Rng rng(1);
  const RealMatrix turn = to_symplectic(qr_basis(rng.complex_normal_matrix(6, 6), 6));
  const MajoranaSum faint = 1e-6 * models::hop(2, 2) * models::hop(3, 3);
  const Hamiltonian hamiltonian = models::rotated({anderson_model(6).sum() + faint, 6}, turn);
  const VariationalGround found = variational_ground(hamiltonian, {.sector = {2}});
  const double error = std::abs(found.energy - ground_state(hamiltonian, {2}, rng).energy);
  EXPECT_EQ(found.impurity_modes, 2);
  EXPECT_GT(error, 1e-9);
  EXPECT_LE(error, found.neglected);
  EXPECT_LT(found.neglected, 1e-3);
}

TEST(VariationalGround, ModelsWithNoImpurityNoBathOrNoTerms) {
  Rng rng(2);
  MajoranaSum ring;
  for (int k = 0; k < 8; ++k) {
    ring += models::hop(k, (k + 2) % 8) + models::hop((k + 2) % 8, k);
    if (k % 2 == 0) ring += 4.0 * models::hop(k, k) * models::hop(k + 1, k + 1);
  }
  for (const Hamiltonian& hamiltonian :
       {anderson_model(8, 0), anderson_model(8, 4, 0), Hamiltonian(ring, 8),
        Hamiltonian(anderson_model(4).sum(), 8), Hamiltonian(MajoranaSum(2), 8)}) {
    for (const Sector& sector : {Sector{}, Sector{0}, Sector{5}, Sector{4, 0, {0, 2, 4, 6}}}) {
      expect_as_dense(hamiltonian, sector, rng);
    }
  }
}

TEST(VariationalGround, ReportsADegenerateFilling) {
  EXPECT_TRUE(variational_ground(anderson_model(12), {.sector = {5}}).has_rival);
  EXPECT_FALSE(variational_ground(anderson_model(12), {.sector = {6}}).has_rival);
}

// With no hopping of spin down at the impurity, each of its occupations leaves a quadratic H.
TEST(VariationalGround, MatchesASolvableModelInWhichMostOrbitalsAreFrozen) {
  const int n = 301;
  ComplexMatrix hopping = ComplexMatrix::Zero(n - 1, n - 1);
  MajoranaSum sum =
      2.0 * models::hop(0, 0) * models::hop(n - 1, n - 1) - 3.0 * models::hop(n - 1, n - 1);
  for (int k = 0; k + 2 < n; ++k) {
    hopping(k + 1, k) = std::polar(1.0, 0.1 * k);
    hopping(k, k + 1) = std::conj(hopping(k + 1, k));
    sum += hopping(k + 1, k) * models::hop(k + 1, k) + hopping(k, k + 1) * models::hop(k, k + 1);
  }
  hopping(0, 0) = 2;
  const auto [levels, orbitals] = hermitian_eigensystem(hopping);
  const Index filled = (levels.array() < 0).count();
  const double exact = levels.head(filled).sum() - 3;
  const RealVector occupations = orbitals.leftCols(filled).rowwise().squaredNorm();

  const VariationalGround found = variational_ground({sum, n}, {.keep_state = true});
  EXPECT_LT(found.active_modes, 40);
  EXPECT_EQ(found.particles, filled + 1);
  EXPECT_GE(found.energy, exact - 1e-11);
  EXPECT_LE(found.energy, exact + 1e-9);
  // The solver converges in energy. Each misplaced particle costs at least the least |level|, and
  // their number bounds the squared error of the one-particle density matrix.
  const double allowed = std::sqrt((found.energy - exact + 1e-11) / levels.cwiseAbs().minCoeff());
  EXPECT_LT(allowed, 1e-3);
  EXPECT_LT((found.spectrum.occupations.head(n - 1) - occupations).norm(), allowed);
  EXPECT_LT((spectrum_of(found.state.value()).occupations - found.spectrum.occupations).norm(),
            1e-5);
}

TEST(VariationalGround, TheBoundOfATruncatedStateCoversItsDistance) {
  const Hamiltonian hamiltonian = anderson_model(16);
  const auto kept = [&](double tolerance, int max_core) {
    return variational_ground(hamiltonian, {.sector = {8, 0, models::even_modes(16)},
                                            .keep_state = true,
                                            .tolerance = tolerance,
                                            .max_core = max_core})
        .state.value();
  };
  const StateVector whole = kept(0, 16).to_vector();
  for (const auto& [tolerance, max_core] : {std::pair{0.01, 16}, {0.0, 8}, {0.1, 5}, {0.0, 0}}) {
    const CompressedState state = kept(tolerance, max_core);
    const double distance = trace_distance(state.to_vector(), whole);
    EXPECT_LE(state.core.modes(), std::min(max_core, 8));
    EXPECT_LE(distance, state.error_bound + 1e-12);
    EXPECT_GE(distance, state.error_bound / 1.5);
    EXPECT_LE(state.error_bound, max_core == 16 ? tolerance : 1);
  }
}

TEST(VariationalGround, StopsAtItsLimitsWithAnEnergyThatHasOnlyFallen) {
  const Hamiltonian hamiltonian = anderson_model(60);
  std::vector<double> energies;
  VariationalOptions options{.sector = {30, 0, models::even_modes(60)}, .accuracy = 1e-10};
  options.progress = [&](const VariationalEnergy& now) { energies.push_back(now.energy); };
  const VariationalGround best = variational_ground(hamiltonian, options);
  ASSERT_GT(energies.size(), 3);
  EXPECT_TRUE(std::is_sorted(energies.rbegin(), energies.rend()));
  EXPECT_EQ(energies.back(), best.energy);

  options.memory = MemoryLimit(5e5);
  const VariationalGround cramped = variational_ground(hamiltonian, options);
  EXPECT_EQ(cramped.stop, Stop::kMemory);
  const double excess = cramped.energy - best.energy;
  EXPECT_GT(excess, 1e-8);
  EXPECT_NEAR(cramped.energy_estimate, best.energy, 0.6 * excess);

  options.seconds = 0;
  const VariationalGround hurried = variational_ground(hamiltonian, options);
  EXPECT_EQ(hurried.stop, Stop::kTime);
  EXPECT_GT(hurried.energy, cramped.energy);
}

TEST(VariationalGround, RefusesWhatItCannotTake) {
  const MajoranaSum anderson = anderson_model(6).sum();
  const MajoranaSum pair = creation(0) * creation(1);
  const MajoranaSum assisted = pair * models::hop(2, 3);
  for (const MajoranaSum& term : {pair, assisted, creation(0)}) {
    EXPECT_THAT(error_of([&] { variational_ground({anderson + term + term.adjoint(), 6}); }),
                HasSubstr("conserves the number of particles"));
  }
  for (const MajoranaSum& term : {models::hop(2, 3), models::hop(0, 1) * models::hop(2, 5)}) {
    EXPECT_THAT(error_of([&] {
                  variational_ground({anderson + term + term.adjoint(), 6}, {{2, 0, {0, 2, 4}}});
                }),
                HasSubstr("spin, which H does not conserve"));
  }
  MajoranaSum everywhere;
  for (int k = 0; k < 32; ++k) everywhere += models::hop(k, k) * models::hop(k + 1, k + 1);
  EXPECT_THAT(error_of<LimitError>([&] { variational_ground({everywhere, 33}); }),
              HasSubstr("H interacts on 33"));
  EXPECT_THAT(error_of<LimitError>(
                  [&] { variational_ground(anderson_model(2000), {.memory = MemoryLimit(1e6)}); }),
              HasSubstr("memory limit"));
}

}  // namespace
}  // namespace tdoped
