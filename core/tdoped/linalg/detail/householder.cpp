#include "tdoped/linalg/detail/householder.h"

#include <algorithm>

#include "tdoped/linalg/detail/lapack.h"

namespace tdoped::detail {
namespace {

/// Leaves R and the mirrors in `matrix`, and returns the weights of each `block` of mirrors.
ComplexMatrix factorise_in_blocks(ComplexMatrix& matrix, Index block) {
  const lapack_int rows = lapack_size(matrix.rows());
  const Index rank = std::min(matrix.rows(), matrix.cols());
  block = std::min(block, rank);
  ComplexMatrix weights = ComplexMatrix::Zero(block, rank);
  if (rank == 0) return weights;
  ComplexMatrix work(block, matrix.cols());
  require_success(
      LAPACKE_zgeqrt_work(LAPACK_COL_MAJOR, rows, lapack_size(matrix.cols()), lapack_size(block),
                          matrix.data(), rows, weights.data(), lapack_size(block), work.data()),
      "zgeqrt");
  return weights;
}

}  // namespace

Reflections qr_reflections(ComplexMatrix matrix) {
  ComplexMatrix weights = factorise_in_blocks(matrix, matrix.cols());
  matrix.conservativeResize(Eigen::NoChange, weights.cols());
  for (Index j = 0; j < matrix.cols(); ++j) {
    std::fill_n(&matrix(0, j), j, 0);
    matrix(j, j) = 1;
    for (Index i = j + 1; i < weights.rows(); ++i) weights(i, j) = 0;
  }
  return {std::move(matrix), std::move(weights)};
}

ComplexMatrix qr_triangle(ComplexMatrix matrix) {
  factorise_in_blocks(matrix, 64);
  RealVector signs(matrix.rows());
  for (Index i = 0; i < signs.size(); ++i) signs[i] = matrix(i, i).real() < 0 ? -1 : 1;
  for (Index j = 0; j < matrix.cols(); ++j) {
    for (Index i = 0; i < matrix.rows(); ++i) matrix(i, j) *= i <= j ? signs[i] : 0;
  }
  return matrix;
}

}  // namespace tdoped::detail
