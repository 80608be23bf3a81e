// Products of Majorana or Pauli operators. Both are stored sparsely, so they exist at any n.
#pragma once

#include <compare>
#include <utility>
#include <vector>

#include "tdoped/base/types.h"

namespace tdoped {

/// gamma_{i0} gamma_{i1} ..., with strictly ascending indices.
struct MajoranaString {
  std::vector<int> indices;

  [[nodiscard]] int weight() const { return static_cast<int>(indices.size()); }
  /// One more than the highest mode that it touches.
  [[nodiscard]] int extent() const { return indices.empty() ? 0 : indices.back() / 2 + 1; }
  /// The sign s in string^dag = s * string.
  [[nodiscard]] double adjoint_sign() const { return weight() % 4 < 2 ? 1 : -1; }
  auto operator<=>(const MajoranaString&) const = default;
};

/// Factors 'X', 'Y' or 'Z' on strictly ascending qubits.
struct PauliString {
  std::vector<std::pair<int, char>> factors;

  [[nodiscard]] int extent() const { return factors.empty() ? 0 : factors.back().first + 1; }
  [[nodiscard]] static double adjoint_sign() { return 1; }
  auto operator<=>(const PauliString&) const = default;
};

/// left * right = phase * string.
std::pair<Complex, MajoranaString> multiply(const MajoranaString& left,
                                            const MajoranaString& right);
std::pair<Complex, PauliString> multiply(const PauliString& left, const PauliString& right);

/// Jordan-Wigner: gamma_2k = Z..Z X_k and gamma_2k+1 = Z..Z Y_k. The argument is phase * string.
std::pair<Complex, PauliString> to_pauli(const MajoranaString& string);
std::pair<Complex, MajoranaString> to_majorana(const PauliString& string);

}  // namespace tdoped
