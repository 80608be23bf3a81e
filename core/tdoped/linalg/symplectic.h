// U(n) as the orthogonal symplectic matrices: the Gaussian unitaries that fix the vacuum.
#pragma once

#include "tdoped/base/types.h"

namespace tdoped {

/// Proposition 22: Re(u) (x) 1 + Im(u) (x) iY. A rectangular u is mapped block by block too.
RealMatrix to_symplectic(const ComplexMatrix& unitary);

/// The inverse of to_symplectic.
ComplexMatrix to_unitary(const RealMatrix& symplectic);

/// f(w)_k = w_2k - i w_2k+1 for each column, so that f(to_symplectic(u) w) = u f(w).
ComplexMatrix to_complex_vectors(const RealMatrix& vectors);

/// The inverse of to_complex_vectors.
RealMatrix to_real_vectors(const ComplexMatrix& vectors);

/// Lemma 28: an orthogonal symplectic matrix that takes M columns into the first 2M coordinates.
RealMatrix symplectic_compression(const RealMatrix& vectors);

/// An orthogonal matrix that takes M columns into the first M coordinates.
RealMatrix orthogonal_compression(const RealMatrix& vectors);

}  // namespace tdoped
