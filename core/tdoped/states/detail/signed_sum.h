#pragma once

#include <vector>

#include "tdoped/base/detail/dispatch.h"
#include "tdoped/base/types.h"

namespace tdoped::detail {

/// out[i] += coefficient (-1)^{z.i} in[i ^ x].
struct SignedTerm {
  Index x;
  Index z;
  double coefficient;
};

/// A sum of signed permutations of a real vector. With real and imaginary parts as one more qubit,
/// every sum of Pauli strings is one.
class SignedSum {
 public:
  SignedSum() = default;
  SignedSum(std::vector<SignedTerm> terms, Index size, const Kernels& kernels = active_kernels());

  [[nodiscard]] bool empty() const { return terms_.empty(); }
  void apply(const double* in, double* out, const Combination& combination) const;
  /// The same, one pass for each term.
  void apply_plain(const double* in, double* out, const Combination& combination) const;

 private:
  std::vector<SignedTerm> terms_;
  std::vector<TileTerm> tile_terms_;
  Index size_ = 0;
  const Kernels* kernels_ = nullptr;
};

}  // namespace tdoped::detail
