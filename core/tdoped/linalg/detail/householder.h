// QR factorisations that never form Q.
#pragma once

#include "tdoped/base/types.h"

namespace tdoped::detail {

/// Q = 1 - mirrors * weights * mirrors^dag.
struct Reflections {
  ComplexMatrix mirrors;
  ComplexMatrix weights;
};
/// The Q of matrix = QR, for a matrix with few columns.
Reflections qr_reflections(ComplexMatrix matrix);

/// The R of matrix = QR with a non-negative diagonal, for at least as many columns as rows.
ComplexMatrix qr_triangle(ComplexMatrix matrix);

}  // namespace tdoped::detail
