#include "tdoped/operators/strings.h"

#include <algorithm>

namespace tdoped {
namespace {

/// a b = phase * letter, where 'I' is the identity.
std::pair<Complex, char> multiply_letters(char a, char b) {
  if (a == b) return {1, 'I'};
  if (a == 'I' || b == 'I') return {1, a == 'I' ? b : a};
  const bool cyclic = (b - a + 3) % 3 == 1;
  return {cyclic ? kI : -kI, static_cast<char>('X' + 'Y' + 'Z' - a - b)};
}

/// The letter on a qubit of gamma_2k^even gamma_2k+1^odd times the Z string of higher Majoranas.
std::pair<Complex, char> letter_of_mode(bool even, bool odd, bool under_string) {
  const auto [first_phase, own] = multiply_letters(even ? 'X' : 'I', odd ? 'Y' : 'I');
  const auto [second_phase, letter] = multiply_letters(own, under_string ? 'Z' : 'I');
  return {first_phase * second_phase, letter};
}

}  // namespace

std::pair<Complex, MajoranaString> multiply(const MajoranaString& left,
                                            const MajoranaString& right) {
  MajoranaString product;
  bool negative = false;
  auto next = left.indices.begin();
  const auto end = left.indices.end();
  for (const int index : right.indices) {
    while (next != end && *next < index) product.indices.push_back(*next++);
    if (next != end && *next == index) {
      ++next;
    } else {
      product.indices.push_back(index);
    }
    if ((end - next) % 2 == 1) negative = !negative;  // It moved past every larger index.
  }
  product.indices.insert(product.indices.end(), next, end);
  return {negative ? -1 : 1, product};
}

std::pair<Complex, PauliString> multiply(const PauliString& left, const PauliString& right) {
  PauliString product;
  Complex phase = 1;
  auto next = left.factors.begin();
  const auto end = left.factors.end();
  for (const auto& [qubit, letter] : right.factors) {
    while (next != end && next->first < qubit) product.factors.push_back(*next++);
    const bool shared = next != end && next->first == qubit;
    const auto [factor, result] = multiply_letters(shared ? (next++)->second : 'I', letter);
    phase *= factor;
    if (result != 'I') product.factors.emplace_back(qubit, result);
  }
  product.factors.insert(product.factors.end(), next, end);
  return {phase, product};
}

// Both directions walk down from the top qubit, and jump over stretches with no Z string.
std::pair<Complex, PauliString> to_pauli(const MajoranaString& string) {
  PauliString result;
  Complex phase = 1;
  bool under_string = false;
  auto next = string.indices.rbegin();
  const auto end = string.indices.rend();
  for (int qubit = string.extent() - 1; qubit >= 0 && (next != end || under_string); --qubit) {
    if (!under_string) qubit = *next / 2;
    const bool odd = next != end && *next == 2 * qubit + 1;
    if (odd) ++next;
    const bool even = next != end && *next == 2 * qubit;
    if (even) ++next;
    const auto [factor, letter] = letter_of_mode(even, odd, under_string);
    phase *= factor;
    if (letter != 'I') result.factors.emplace_back(qubit, letter);
    if (even != odd) under_string = !under_string;
  }
  std::reverse(result.factors.begin(), result.factors.end());
  return {phase, result};
}

std::pair<Complex, MajoranaString> to_majorana(const PauliString& string) {
  MajoranaString result;
  Complex phase = 1;
  bool under_string = false;
  auto next = string.factors.rbegin();
  const auto end = string.factors.rend();
  for (int qubit = string.extent() - 1; qubit >= 0 && (next != end || under_string); --qubit) {
    if (!under_string) qubit = next->first;
    const char letter = next != end && next->first == qubit ? (next++)->second : 'I';
    const char own = multiply_letters(letter, under_string ? 'Z' : 'I').second;
    const bool even = own == 'X' || own == 'Z';
    const bool odd = own == 'Y' || own == 'Z';
    phase *= std::conj(letter_of_mode(even, odd, under_string).first);
    if (odd) result.indices.push_back(2 * qubit + 1);
    if (even) result.indices.push_back(2 * qubit);
    if (even != odd) under_string = !under_string;
  }
  std::reverse(result.indices.begin(), result.indices.end());
  return {phase, result};
}

}  // namespace tdoped
