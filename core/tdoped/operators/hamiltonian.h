#pragma once

#include "tdoped/operators/sums.h"

namespace tdoped {

/// A Hermitian operator on a stated number of modes.
class Hamiltonian {
 public:
  /// Throws an InputError that names a term, unless the sum is Hermitian to 1e-8 of its largest
  /// coefficient and fits in `modes`.
  Hamiltonian(const MajoranaSum& sum, int modes);

  [[nodiscard]] const MajoranaSum& sum() const { return sum_; }
  [[nodiscard]] int modes() const { return modes_; }

 private:
  MajoranaSum sum_;
  int modes_;
};

}  // namespace tdoped
