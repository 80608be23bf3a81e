#include "known_inequalities.h"

#include <numbers>

#include "tdoped/linalg/decompositions.h"
#include "tdoped/states/density_matrix.h"
#include "tdoped/states/random_states.h"

namespace tdoped {
namespace {

struct Sides {
  double measured;
  double bound;
};

Claim claim_of(const char* id, int fewest, int most, Sides (*sides)(int, Rng&)) {
  return {.id = id,
          .generate = [=](Draw& draw) { draw.integer("n", fewest, most); },
          .evaluate =
              [=](const Record& instance, Rng& rng, Evidence& evidence) {
                const auto [measured, bound] = sides(instance.integer("n"), rng);
                evidence.claim.at_most(id, measured, bound);
                evidence.control.vanishes("nothing", 1);
              }};
}

/// ||AB - BA||_F <= sqrt(2) ||A||_F ||B||_F.
Sides bottcher_wenzel(int n, Rng& rng) {
  const ComplexMatrix a = rng.complex_normal_matrix(n, n);
  const ComplexMatrix b = rng.complex_normal_matrix(n, n);
  return {(a * b - b * a).norm(), std::numbers::sqrt2 * a.norm() * b.norm()};
}

/// |det A| is at most the product of the lengths of the columns.
Sides hadamard(int n, Rng& rng) {
  const RealMatrix a = rng.normal_matrix(n, n);
  return {std::abs(determinant(a)), a.colwise().norm().prod()};
}

/// ||A||_2^2 <= ||A||_1 ||A||_inf, with the entries drawn one by one.
Sides schur_test(int n, Rng& rng) {
  RealMatrix a(n, n);
  for (double& entry : a.reshaped()) entry = rng.uniform(-1, 1);
  return {std::pow(operator_norm(a.cast<Complex>()), 2),
          a.cwiseAbs().colwise().sum().maxCoeff() * a.cwiseAbs().rowwise().sum().maxCoeff()};
}

/// The spread of a Hermitian matrix is at most sqrt(2) times its Frobenius norm (Mirsky).
Sides spread(int n, Rng& rng) {
  const ComplexMatrix g = rng.complex_normal_matrix(n, n);
  const RealVector values = hermitian_eigenvalues(g + g.adjoint());
  return {values[n - 1] - values[0], std::numbers::sqrt2 * values.norm()};
}

/// ||sqrt(rho) - sqrt(sigma)||_F^2 <= ||rho - sigma||_1.
Sides powers_stormer(int n, Rng& rng) {
  const auto root = [](const ComplexMatrix& density) -> ComplexMatrix {
    const auto [values, vectors] = hermitian_eigensystem(density);
    return vectors * values.cwiseMax(0.0).cwiseSqrt().asDiagonal() * vectors.adjoint();
  };
  const ComplexMatrix rho = random_density_matrix(n, dimension(n), rng);
  const ComplexMatrix sigma = random_density_matrix(n, dimension(n), rng);
  return {(root(rho) - root(sigma)).squaredNorm(), 2 * density_trace_distance(rho, sigma) + 1e-7};
}

/// <x, Ax> <x, A^-1 x> <= (a + b)^2 / 4ab for a unit x, with the spectrum of A in [a, b].
Sides kantorovich(int n, Rng& rng) {
  const ComplexMatrix g = rng.complex_normal_matrix(n, n);
  const auto [values, vectors] = hermitian_eigensystem(g * g.adjoint());
  const RealVector levels = 1 + 9 * values.array() / values[n - 1];
  const RealVector weights =
      (vectors.adjoint() * rng.complex_normal_matrix(n, 1)).cwiseAbs2().col(0);
  return {weights.dot(levels) * weights.dot(levels.cwiseInverse()) / std::pow(weights.sum(), 2),
          121.0 / 40};
}

}  // namespace

std::vector<Claim> known_inequalities() {
  return {claim_of("bottcher-wenzel", 5, 8, bottcher_wenzel),
          claim_of("hadamard", 6, 10, hadamard),
          claim_of("schur-test", 6, 10, schur_test),
          claim_of("spread", 8, 12, spread),
          claim_of("powers-stormer", 2, 3, powers_stormer),
          claim_of("kantorovich", 5, 8, kantorovich)};
}

Claim with_constant_cut(Claim claim, const std::string& what, double factor) {
  claim.correction.clear();
  claim.evaluate = [whole = claim.evaluate, what, factor](const Record& instance, Rng& rng,
                                                          Evidence& evidence) {
    Evidence all;
    whole(instance, rng, all);
    evidence.claim.vanishes("nothing", 0);
    evidence.control.vanishes("nothing", 1);
    for (const Inequality& one : all.claim.all()) {
      // A vacuous case could refute it too cheaply.
      if (one.what == what && !one.vacuous)
        evidence.claim.at_most(what, one.measured, factor * one.bound);
    }
  };
  return claim;
}

}  // namespace tdoped
