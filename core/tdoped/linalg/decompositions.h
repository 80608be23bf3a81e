// Dense decompositions as plain functions, so that no other file instantiates a solver.
#pragma once

#include "tdoped/base/types.h"

namespace tdoped {

/// matrix = vectors * diag(values) * vectors^dag, values ascending.
struct Eigensystem {
  RealVector values;
  ComplexMatrix vectors;
};
Eigensystem hermitian_eigensystem(ComplexMatrix matrix);
RealVector hermitian_eigenvalues(ComplexMatrix matrix);

/// Whether matrix + slack * 1 is positive definite.
bool is_positive(ComplexMatrix matrix, double slack);

/// F with F F^T = matrix, for a positive semidefinite matrix.
RealMatrix semidefinite_root(RealMatrix matrix);

/// exp(i * hermitian).
ComplexMatrix exp_i(const ComplexMatrix& hermitian);

/// unitary = vectors * diag(exp(i phases)) * vectors^dag, phases in (-pi, pi].
struct UnitaryEigensystem {
  RealVector phases;
  ComplexMatrix vectors;
};
UnitaryEigensystem unitary_eigensystem(ComplexMatrix unitary);

/// matrix = left * diag(values) * right^dag, values descending; the thin form.
struct SingularSystem {
  RealVector values;
  ComplexMatrix left;
  ComplexMatrix right;
};
SingularSystem singular_system(ComplexMatrix matrix);

/// The unitary factor of the polar decomposition: the nearest matrix with orthonormal columns.
ComplexMatrix nearest_unitary(const ComplexMatrix& matrix);

/// The first `columns` columns of Q in matrix = QR, where R has a non-negative diagonal.
ComplexMatrix qr_basis(const ComplexMatrix& matrix, Index columns);

double determinant(RealMatrix matrix);
double operator_norm(const ComplexMatrix& matrix);

/// The Pfaffian of an antisymmetric matrix.
Complex pfaffian(ComplexMatrix matrix);

}  // namespace tdoped
