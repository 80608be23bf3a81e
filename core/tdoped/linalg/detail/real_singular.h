#pragma once

#include "tdoped/base/types.h"

namespace tdoped::detail {

/// matrix = left * diag(values) * right^T, with orthogonal factors and ascending values.
struct RealSingularSystem {
  RealVector values;
  RealMatrix left;
  RealMatrix right;
};
/// For a square matrix.
RealSingularSystem real_singular_system(RealMatrix matrix);

}  // namespace tdoped::detail
