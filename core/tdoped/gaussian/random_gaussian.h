#pragma once

#include "tdoped/base/random.h"
#include "tdoped/gaussian/matchgate.h"

namespace tdoped {

/// Haar-random in U(size).
ComplexMatrix random_unitary(Index size, Rng& rng);

/// Haar-random in O(2n): either determinant.
RealMatrix random_orthogonal(int modes, Rng& rng);

/// Haar-random among the matrices of O(2n) with the given determinant, 1 or -1.
RealMatrix random_orthogonal(int modes, int determinant_sign, Rng& rng);

/// A signed permutation of the Majoranas, whose exact zeros are hard on Givens sweeps.
RealMatrix random_signed_permutation(int modes, Rng& rng);

/// A Haar-random matchgate on `mode` and `mode + 1`.
Matchgate random_matchgate(int mode, Rng& rng);

/// Normal entries above the diagonal, 2n x 2n.
RealMatrix random_antisymmetric(int modes, Rng& rng);

}  // namespace tdoped
