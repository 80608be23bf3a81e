#include "tdoped/linalg/routines.h"

#include <algorithm>

#include <cblas.h>

#include "tdoped/linalg/lapack.h"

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

void multiply_into(Eigen::Ref<RealMatrix> target, double keep, const ProductFactor& left,
                   const ProductFactor& right, double scale) {
  if (target.size() == 0) return;
  const auto pitch = [](const auto& matrix) {
    return lapack_size(std::max<Index>(1, matrix.outerStride()));
  };
  const auto form = [](const ProductFactor& factor) {
    return factor.transposed ? CblasTrans : CblasNoTrans;
  };
  const Index depth = left.transposed ? left.matrix.rows() : left.matrix.cols();
  cblas_dgemm(CblasColMajor, form(left), form(right), lapack_size(target.rows()),
              lapack_size(target.cols()), lapack_size(depth), scale, left.matrix.data(),
              pitch(left.matrix), right.matrix.data(), pitch(right.matrix), keep, target.data(),
              pitch(target));
}

void subtract_outer_product(Eigen::Ref<ComplexMatrix> target, const ComplexVector& left,
                            const ComplexVector& right) {
  for (Index j = 0; j < target.cols(); ++j) {
    const Complex factor = -std::conj(right[j]);
    cblas_zaxpy(lapack_size(target.rows()), &factor, left.data(), 1, target.col(j).data(), 1);
  }
}

void scale_block(Eigen::Ref<ComplexMatrix> target, Complex factor) {
  for (Index j = 0; j < target.cols(); ++j)
    cblas_zscal(lapack_size(target.rows()), &factor, target.col(j).data(), 1);
}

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

RealSingularSystem real_singular_system(RealMatrix matrix) {
  const lapack_int size = lapack_size(matrix.rows());
  if (size == 0) return {};
  RealVector values(size);
  RealMatrix left(size, size);
  RealMatrix right_transposed(size, size);
  require_success(LAPACKE_dgesdd(LAPACK_COL_MAJOR, 'A', size, size, matrix.data(), size,
                                 values.data(), left.data(), size, right_transposed.data(), size),
                  "dgesdd");
  return {values.reverse(), left.rowwise().reverse(),
          right_transposed.transpose().rowwise().reverse()};
}

}  // namespace tdoped::detail
