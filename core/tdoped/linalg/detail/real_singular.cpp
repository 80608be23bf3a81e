#include "tdoped/linalg/detail/real_singular.h"

#include "tdoped/linalg/detail/lapack.h"

namespace tdoped::detail {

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
