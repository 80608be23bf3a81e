#include "tdoped/impurity/detail/variational/mean_field.h"

#include <algorithm>

#include "tdoped/linalg/decompositions.h"

namespace tdoped::detail::variational {
namespace {

/// The result is only a start, so it need not converge.
constexpr int kHartreeSteps = 12;

/// The gradient of the diagonal terms c prod_k (1 - 2 n_k).
RealVector hartree_field(const Star& star, const RealVector& occupations) {
  RealVector field = RealVector::Zero(occupations.size());
  for (const Transition& term : star.interaction) {
    if (term.flip != 0) continue;
    const Determinant modes{0, static_cast<std::uint64_t>(term.signs)};
    modes.for_each([&](int k) {
      double slope = -2 * term.coefficient.real();
      modes.for_each([&](int j) { slope *= j == k ? 1 : 1 - 2 * occupations[j]; });
      field[k] += slope;
    });
  }
  return field;
}

}  // namespace

Index particles_in(const Indices& modes, Determinant state) {
  return std::ranges::count_if(modes, [&](int mode) { return state.has(mode); });
}

ComplexMatrix mean_field_density(const Star& star, const ActiveOrbitals& active,
                                 const ComplexMatrix& hopping) {
  const int size = star.impurity_size();
  ComplexMatrix density = ComplexMatrix::Zero(hopping.rows(), hopping.cols());
  if (density.size() == 0) return density;
  RealVector occupations = RealVector::Constant(size, 0.5);
  for (int step = 0; step < kHartreeSteps; ++step) {
    ComplexMatrix fock = hopping;
    fock.diagonal().head(size) += hartree_field(star, occupations);
    for (const Indices& modes : active.flavours) {
      const ComplexMatrix filled = hermitian_eigensystem(submatrix(fock, modes, modes))
                                       .vectors.leftCols(particles_in(modes, active.reference));
      set_submatrix(density, modes, modes, filled * filled.adjoint());
    }
    occupations += (density.diagonal().head(size).real() - occupations) / (2 + step / 2.0);
  }
  return density;
}

Determinant likeliest(const ActiveOrbitals& active, const ComplexMatrix& density) {
  Determinant result;
  for (Indices modes : active.flavours) {
    const Index particles = particles_in(modes, active.reference);
    std::ranges::stable_sort(modes, {}, [&](int k) { return -density(k, k).real(); });
    for (Index k = 0; k < particles; ++k) result = result ^ Determinant::single(modes[k]);
  }
  return result;
}

}  // namespace tdoped::detail::variational
