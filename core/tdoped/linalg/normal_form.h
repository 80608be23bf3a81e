#pragma once

#include "tdoped/base/types.h"

namespace tdoped {

/// Lemma 16: matrix = frame * block_form(values) * frame^T, with an orthogonal frame and the normal
/// eigenvalues non-negative and ascending.
struct NormalForm {
  RealVector values;
  RealMatrix frame;
};

/// The normal form of a real antisymmetric matrix of even size. Backward stable, O(n^3).
NormalForm normal_form(const RealMatrix& antisymmetric);

/// The values alone, at about half the cost.
RealVector normal_eigenvalues(const RealMatrix& antisymmetric);

/// The direct sum of the blocks [[0, v], [-v, 0]].
RealMatrix block_form(const RealVector& values);

}  // namespace tdoped
