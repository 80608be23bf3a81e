// Expectation values of Majorana strings in a compressed state.
#include "tdoped/base/errors.h"
#include "tdoped/gaussian/random_gaussian.h"
#include "tdoped/gaussian/spectrum.h"
#include "tdoped/linalg/decompositions.h"
#include "tdoped/states/compressed_state.h"
#include "tdoped/states/detail/frame_moves.h"
#include "tdoped/states/detail/top_measurement.h"

namespace tdoped {
namespace {

/// A short string joins the core.
Complex short_expectation(CompressedState state, const MajoranaString& string) {
  detail::bring_to_front(string.indices, state, {});
  StateVector image = state.core;
  image.apply(relabelled(majoranas(string.indices), string.indices));
  return inner_product(state.core, image);
}

/// Wick's theorem for <gamma(v_0) gamma(v_1) ...> in a Gaussian state; the v are columns.
Complex wick(const RealMatrix& vectors, const RealMatrix& correlation) {
  ComplexMatrix pairs(vectors.cols(), vectors.cols());
  pairs.real() = vectors.transpose() * vectors;
  pairs.imag() = vectors.transpose() * (correlation * vectors);
  const ComplexMatrix upper = pairs.triangularView<Eigen::StrictlyUpper>();
  return pfaffian(upper - upper.transpose());
}

/// A string of any length is a Gaussian unitary. Projecting the empty modes gives its action on
/// the core up to a phase, and Wick's theorem in a Gaussian core fixes that phase.
Complex long_expectation(const CompressedState& state, const MajoranaString& string) {
  const int core_modes = state.core.modes();
  const int odd = string.weight() % 2;
  if (odd == 1 && core_modes == 0) return 0;
  const Index size = state.frame.rows();
  RealMatrix vectors = RealMatrix::Identity(size, string.weight() + odd);  // gamma_0 goes first.
  vectors.rightCols(string.weight()) = state.frame(string.indices, Eigen::all).transpose();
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
  Complex total = 0;
  for (const auto& [string, coefficient] : sum.terms()) {
    total += coefficient * (string.weight() <= 4 ? short_expectation(*this, string)
                                                 : long_expectation(*this, string));
  }
  return total;
}

}  // namespace tdoped
