#pragma once

#include "tdoped/base/detail/large_pages.h"

namespace tdoped::detail {

/// Uninitialised, and in large pages if it is large.
inline RealMatrix large_matrix(Index rows, Index columns) {
  RealMatrix matrix(rows, columns);
  use_large_pages(matrix.data(), 8 * matrix.size());
  return matrix;
}

}  // namespace tdoped::detail
