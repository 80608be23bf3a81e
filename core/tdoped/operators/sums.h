#pragma once

#include <map>
#include <vector>

#include "tdoped/operators/strings.h"

namespace tdoped {

/// A linear combination of Majorana or Pauli strings.
template <class String>
class OperatorSum {
 public:
  OperatorSum() = default;
  /// A multiple of the identity.
  explicit OperatorSum(Complex scalar) { add({}, scalar); }

  [[nodiscard]] const std::map<String, Complex>& terms() const { return terms_; }
  void add(const String& string, Complex coefficient);

  OperatorSum& operator+=(const OperatorSum& other);
  OperatorSum operator+(const OperatorSum& other) const;
  OperatorSum operator-(const OperatorSum& other) const;
  OperatorSum operator*(const OperatorSum& other) const;
  OperatorSum operator*(Complex factor) const;
  friend OperatorSum operator*(Complex factor, const OperatorSum& sum) { return sum * factor; }

  [[nodiscard]] OperatorSum adjoint() const;
  /// Without the terms of modulus at most `threshold`.
  [[nodiscard]] OperatorSum pruned(double threshold) const;
  /// The sum of the moduli, which bounds the operator norm.
  [[nodiscard]] double one_norm() const;
  /// One more than the highest mode that it touches.
  [[nodiscard]] int extent() const;

 private:
  std::map<String, Complex> terms_;
};

using MajoranaSum = OperatorSum<MajoranaString>;
using PauliSum = OperatorSum<PauliString>;

/// The product of the given Majoranas in the given order.
MajoranaSum majoranas(const std::vector<int>& indices);
/// a_k = (gamma_2k + i gamma_2k+1) / 2.
MajoranaSum annihilation(int mode);
MajoranaSum creation(int mode);
/// 'X', 'Y' or 'Z' on one qubit.
PauliSum pauli(char letter, int qubit);

PauliSum to_pauli(const MajoranaSum& sum);
MajoranaSum to_majorana(const PauliSum& sum);

/// The Majoranas that appear, ascending. Their number is the paper's kappa.
std::vector<int> support(const MajoranaSum& sum);
/// The sum with gamma_{ascending[j]} renamed gamma_j. `ascending` must contain its support.
MajoranaSum relabelled(const MajoranaSum& sum, const std::vector<int>& ascending);
/// Whether every term has even weight, so that parity is conserved.
bool is_even(const MajoranaSum& sum);

/// The Pauli expansion of a matrix; bit j of its indices belongs to qubits[j].
PauliSum pauli_expansion(const ComplexMatrix& matrix, const std::vector<int>& qubits);
/// The matrix of a sum on the given qubits, which must contain its support.
ComplexMatrix to_matrix(const PauliSum& sum, const std::vector<int>& qubits);

}  // namespace tdoped
