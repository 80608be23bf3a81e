#include "tdoped/linalg/detail/products.h"

#include <algorithm>

namespace tdoped::detail {

void multiply_into(Eigen::Ref<RealMatrix> target, double keep, const ProductFactor& left,
                   const ProductFactor& right, double scale) {
  if (target.size() == 0) return;
  const auto pitch = [](const auto& matrix) {
    return static_cast<int>(std::max<Index>(1, matrix.outerStride()));
  };
  const auto rows = static_cast<int>(target.rows());
  const auto columns = static_cast<int>(target.cols());
  const auto depth = static_cast<int>(left.transposed ? left.matrix.rows() : left.matrix.cols());
  const int left_pitch = pitch(left.matrix);
  const int right_pitch = pitch(right.matrix);
  const int target_pitch = pitch(target);
  // Eigen declares it.
  dgemm_(left.transposed ? "T" : "N", right.transposed ? "T" : "N", &rows, &columns, &depth, &scale,
         left.matrix.data(), &left_pitch, right.matrix.data(), &right_pitch, &keep, target.data(),
         &target_pitch);
}

}  // namespace tdoped::detail
