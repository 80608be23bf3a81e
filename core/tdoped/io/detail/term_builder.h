// Products of Pauli, ladder or Majorana operators, whichever form of file they came from.
#pragma once

#include <vector>

#include "tdoped/operators/hamiltonian.h"

namespace tdoped::detail {

struct TermFactor {
  char letter;  ///< 'I', 'X', 'Y' or 'Z'; '+' creates and '-' annihilates.
  Index mode;
};

/// Counts the modes that a file mentions, and keeps its expansion in proportion to its size. Its
/// errors have no place: the caller adds that.
class TermBuilder {
 public:
  explicit TermBuilder(std::size_t file_bytes);

  void mention(Index mode);
  /// The factors are all Pauli operators, or all ladder operators.
  MajoranaSum product(const std::vector<TermFactor>& factors);
  MajoranaSum product(const MajoranaSum& left, const MajoranaSum& right);
  MajoranaSum majorana_product(const std::vector<Index>& indices);
  void spend(double work);

  /// On `modes` modes, or if that is 0, on those that were mentioned.
  [[nodiscard]] Hamiltonian hamiltonian(const MajoranaSum& sum, int modes) const;

 private:
  MajoranaSum pauli_product(const std::vector<TermFactor>& factors);

  double work_left_;
  int modes_ = 1;
};

}  // namespace tdoped::detail
