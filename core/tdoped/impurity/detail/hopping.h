#pragma once

#include "tdoped/operators/sums.h"

namespace tdoped::detail {

/// A quadratic operator as constant + sum_jk matrix(j, k) a_j^dag a_k + pairing.
struct Hopping {
  ComplexMatrix matrix;
  double constant = 0;
  double pairing = 0;  ///< The largest coefficient of an a_j a_k.
};

/// Every term must have two Majoranas.
Hopping hopping_of(const MajoranaSum& quadratic, int modes);

/// The largest modulus of a coefficient, the constant apart.
double largest_coefficient(const MajoranaSum& sum);

}  // namespace tdoped::detail
