#pragma once

#include <array>
#include <vector>

#include "tdoped/operators/detail/masks.h"
#include "tdoped/states/detail/signed_sum.h"
#include "tdoped/states/state_vector.h"

namespace tdoped::detail {

/// The part of an operator that takes sector `from` to sector `to`, as masks on sector indices.
std::vector<MaskTerm> sector_terms(const std::vector<MaskTerm>& terms, int modes, int from, int to);

/// The terms as they act on interleaved real and imaginary parts. With `real_vectors` they act on
/// real amplitudes instead, and must have real coefficients.
std::vector<SignedTerm> signed_terms(const std::vector<MaskTerm>& terms, bool real_vectors = false);

/// A matrix-free operator on state vectors.
class DenseOperator {
 public:
  DenseOperator(const std::vector<MaskTerm>& terms, int modes);

  /// out = product * (operator in) + keep * out + extra_weight * extra.
  void apply(const StateVector& in, StateVector& out, double product = 1, double keep = 0,
             double extra_weight = 0, const StateVector* extra = nullptr) const;

 private:
  std::array<std::array<SignedSum, 2>, 2> blocks_;  // [to][from]
};

}  // namespace tdoped::detail
