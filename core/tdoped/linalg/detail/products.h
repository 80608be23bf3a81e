// Products of blocks of matrices, straight to the BLAS and with no temporaries.
#pragma once

#include "tdoped/base/types.h"

namespace tdoped::detail {

struct ProductFactor {
  Eigen::Ref<const RealMatrix> matrix;
  bool transposed = false;
};

/// target = keep * target + scale * left * right.
void multiply_into(Eigen::Ref<RealMatrix> target, double keep, const ProductFactor& left,
                   const ProductFactor& right, double scale = 1);

}  // namespace tdoped::detail
