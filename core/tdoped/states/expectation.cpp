// Expectation values of Majorana strings in a compressed state.
#include "tdoped/base/errors.h"
#include "tdoped/base/interrupt.h"
#include "tdoped/base/parallel.h"
#include "tdoped/gaussian/random_gaussian.h"
#include "tdoped/gaussian/spectrum.h"
#include "tdoped/linalg/decompositions.h"
#include "tdoped/linalg/symplectic.h"
#include "tdoped/states/compressed/top_measurement.h"
#include "tdoped/states/compressed_state.h"

namespace tdoped {
namespace {

/// Wick's theorem for <gamma(v_0) gamma(v_1) ...> in a Gaussian state; the v are columns.
Complex wick(const RealMatrix& vectors, const RealMatrix& correlation) {
  ComplexMatrix pairs(vectors.cols(), vectors.cols());
  pairs.real() = vectors.transpose() * vectors;
  pairs.imag() = vectors.transpose() * (correlation * vectors);
  const ComplexMatrix upper = pairs.triangularView<Eigen::StrictlyUpper>();
  return pfaffian(upper - upper.transpose());
}

/// gamma(v) psi, on the core alone.
StateVector after_majorana(const RealVector& vector, StateVector core) {
  MajoranaSum sum;
  for (int j = 0; j < vector.size(); ++j) sum.add({{j}}, vector[j]);
  core.apply(sum);
  return core;
}

/// Each Majorana is a part g on the core and a part on the empty modes, where Wick's theorem holds.
/// So a string of up to four is its g alone, plus the terms that contract a pair of the others.
Complex short_expectation(const CompressedState& state, const RealMatrix& core_correlation,
                          const std::vector<int>& indices) {
  const RealMatrix rows = state.frame(indices, Eigen::indexing::all);
  const RealMatrix inside = rows.leftCols(core_correlation.cols());
  const RealMatrix outside = rows.rightCols(rows.cols() - inside.cols());
  const ComplexMatrix complex_outside = to_complex_vectors(outside.transpose());
  const auto in_vacuum = [&](int a, int b) {
    return outside.cols() == 0 ? Complex() : complex_outside.col(b).dot(complex_outside.col(a));
  };
  const auto in_core = [&](int a, int b) {
    if (inside.cols() == 0) return Complex();
    return Complex(inside.row(a).dot(inside.row(b)),
                   inside.row(a).dot(core_correlation * inside.row(b).transpose()));
  };
  const auto whole_in_core = [&](const std::vector<int>& factors) -> Complex {
    if (inside.cols() == 0) return 0;
    StateVector image = state.core;
    for (auto a = factors.rbegin(); a != factors.rend(); ++a)
      image = after_majorana(inside.row(*a), std::move(image));
    return inner_product(state.core, image);
  };
  const auto contracted = [&](int a, int b, int c, int d) {
    return in_vacuum(a, b) * (in_vacuum(c, d) + in_core(c, d)) + in_core(a, b) * in_vacuum(c, d);
  };
  switch (indices.size()) {
    case 0:
      return 1;
    case 1:
      return whole_in_core({0});
    case 2:
      return in_core(0, 1) + in_vacuum(0, 1);
    case 3:
      return whole_in_core({0, 1, 2}) + in_vacuum(0, 1) * whole_in_core({2}) -
             in_vacuum(0, 2) * whole_in_core({1}) + in_vacuum(1, 2) * whole_in_core({0});
    default:
      return whole_in_core({0, 1, 2, 3}) + contracted(0, 1, 2, 3) - contracted(0, 2, 1, 3) +
             contracted(0, 3, 1, 2);
  }
}

/// A string of any length is a Gaussian unitary. Projecting the empty modes gives its action on
/// the core up to a phase, and Wick's theorem in a Gaussian core fixes that phase.
Complex long_expectation(const CompressedState& state, const MajoranaString& string) {
  const int core_modes = state.core.modes();
  const int odd = string.weight() % 2;
  const Index size = state.frame.rows();
  RealMatrix vectors = RealMatrix::Identity(size, string.weight() + odd);  // gamma_0 goes first.
  vectors.rightCols(string.weight()) =
      state.frame(string.indices, Eigen::indexing::all).transpose();
  const auto own = vectors.rightCols(string.weight());
  const RealMatrix reflection =
      (1 - 2 * odd) * (RealMatrix::Identity(size, size) - 2 * own * own.transpose());
  const auto act = [&](const StateVector& core) {
    return detail::project_onto_first(core_modes, {reflection, core}).kept;
  };

  // The best of a few reference states, so that the phase comes from a large amplitude.
  Rng rng(0);
  Complex exact = 0;
  StateVector reference(core_modes);
  for (const int sign : {1, -1, 1, -1}) {
    const RealMatrix rotation = random_orthogonal(core_modes, sign, rng);
    RealMatrix correlation = vacuum_correlation(state.modes());
    correlation.topLeftCorner(rotation.rows(), rotation.rows()) =
        rotation * vacuum_correlation(core_modes) * rotation.transpose();
    const Complex value = wick(vectors, correlation);
    if (std::abs(value) <= std::abs(exact)) continue;
    exact = value;
    reference = StateVector(core_modes);
    reference.apply_gaussian(rotation);
  }
  StateVector image = act(reference);
  if (odd == 1) image.apply(majoranas({0}));
  const double phase = std::arg(exact) - std::arg(inner_product(reference, image));
  return std::polar(1.0, phase) * inner_product(state.core, act(state.core));
}

}  // namespace

Complex CompressedState::expectation(const MajoranaSum& sum) const {
  if (sum.extent() > modes()) throw InputError("the operator acts outside the modes");
  const RealMatrix core_correlation = correlation_matrix(core);
  const std::vector<std::pair<MajoranaString, Complex>> terms(sum.terms().begin(),
                                                              sum.terms().end());
  ComplexVector values = ComplexVector::Zero(std::ssize(terms));
  // A large core takes all threads by itself, and all the memory.
  detail::parallel_for(values.size(), core.modes() <= 18, [&](Index i) {
    detail::check_interrupt();
    const auto& [string, coefficient] = terms[i];
    if (string.weight() % 2 == 1 && core.has_definite_parity()) return;
    values[i] = coefficient * (string.weight() <= 4
                                   ? short_expectation(*this, core_correlation, string.indices)
                                   : long_expectation(*this, string));
  });
  return values.sum();
}

}  // namespace tdoped
