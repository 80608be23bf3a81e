#include "tdoped/linalg/symplectic.h"

#include "tdoped/linalg/decompositions.h"

namespace tdoped {

RealMatrix to_symplectic(const ComplexMatrix& unitary) {
  RealMatrix result(2 * unitary.rows(), 2 * unitary.cols());
  for (Index k = 0; k < unitary.cols(); ++k) {
    for (Index j = 0; j < unitary.rows(); ++j) {
      const Complex u = unitary(j, k);
      result.block<2, 2>(2 * j, 2 * k) << u.real(), u.imag(), -u.imag(), u.real();
    }
  }
  return result;
}

ComplexMatrix to_unitary(const RealMatrix& symplectic) {
  return to_complex_vectors(
      symplectic(Eigen::indexing::all, Eigen::seqN(0, symplectic.cols() / 2, 2)));
}

ComplexMatrix to_complex_vectors(const RealMatrix& vectors) {
  const Index n = vectors.rows() / 2;
  ComplexMatrix result(n, vectors.cols());
  result.real() = vectors(Eigen::seqN(0, n, 2), Eigen::indexing::all);
  result.imag() = -vectors(Eigen::seqN(1, n, 2), Eigen::indexing::all);
  return result;
}

RealMatrix to_real_vectors(const ComplexMatrix& vectors) {
  const Index n = vectors.rows();
  RealMatrix result(2 * n, vectors.cols());
  result(Eigen::seqN(0, n, 2), Eigen::indexing::all) = vectors.real();
  result(Eigen::seqN(1, n, 2), Eigen::indexing::all) = -vectors.imag();
  return result;
}

RealMatrix symplectic_compression(const RealMatrix& vectors) {
  return to_symplectic(qr_basis(to_complex_vectors(vectors), vectors.rows() / 2).adjoint());
}

RealMatrix orthogonal_compression(const RealMatrix& vectors) {
  // Householder reflections of real columns are real.
  return qr_basis(vectors.cast<Complex>(), vectors.rows()).real().transpose();
}

}  // namespace tdoped
