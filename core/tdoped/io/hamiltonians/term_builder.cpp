#include "tdoped/io/hamiltonians/term_builder.h"

#include <algorithm>
#include <charconv>
#include <cmath>

#include <fmt/format.h>

#include "tdoped/base/errors.h"
#include "tdoped/base/limits.h"
#include "tdoped/io/text/text.h"

namespace tdoped::detail {
namespace {

/// A term of f ladder operators is 2^f Majorana strings, and a lone X_k is one of 2k + 1 factors.
constexpr int kMostLadderFactors = 12;
constexpr double kBaseTermWork = 2e7;
constexpr double kTermWorkPerByte = 100;
/// A string costs as much as this many of its factors.
constexpr double kStringWork = 16;

double factor_count(const MajoranaSum& sum) {
  double count = 0;
  for (const auto& term : sum.terms()) count += kStringWork + term.first.weight();
  return count;
}

}  // namespace

void require_coefficient(Complex coefficient) {
  if (!std::isfinite(coefficient.real()) || !std::isfinite(coefficient.imag()))
    throw InputError("a coefficient must be finite");
  if (std::abs(coefficient) > kLargestCoefficient)
    throw LimitError("a coefficient is at most 1e100");
}

std::optional<double> parse_any_size(std::string_view text) {
  if (const std::optional<double> value = parse_number(text)) return value;
  if (text.starts_with('+')) text.remove_prefix(1);
  double ignored = 0;
  const auto [end, error] = std::from_chars(text.begin(), text.end(), ignored);
  if (end != text.end() || error != std::errc::result_out_of_range) return std::nullopt;
  return mentions(text, {"e-"}) ? 0 : HUGE_VAL;
}

TermBuilder::TermBuilder(std::size_t file_bytes)
    : work_left_(kBaseTermWork + kTermWorkPerByte * static_cast<double>(file_bytes)) {}

void TermBuilder::mention(Index mode) {
  if (mode >= kMaxModes) throw LimitError(fmt::format("there are at most {} modes", kMaxModes));
  modes_ = std::max(modes_, static_cast<int>(mode) + 1);
}

void TermBuilder::spend(double work) {
  work_left_ -= work;
  if (work_left_ < 0) throw LimitError("the terms expand to too many Majorana factors");
}

MajoranaSum TermBuilder::product(const std::vector<TermFactor>& factors) {
  for (const TermFactor& factor : factors) mention(factor.mode);
  const auto ladders = std::ranges::count_if(factors, [](const TermFactor& factor) {
    return factor.letter == '+' || factor.letter == '-';
  });
  if (ladders == 0) return pauli_product(factors);
  if (ladders < std::ssize(factors)) throw InputError("a term mixes Pauli and ladder operators");
  if (ladders > kMostLadderFactors)
    throw LimitError(fmt::format("a term has at most {} ladder operators", kMostLadderFactors));
  MajoranaSum result(1);
  for (const auto& [letter, mode] : factors) {
    result = result * (letter == '+' ? creation : annihilation)(static_cast<int>(mode));
    spend(kStringWork * static_cast<double>(result.terms().size()));
  }
  return result;
}

MajoranaSum TermBuilder::product(const MajoranaSum& left, const MajoranaSum& right) {
  spend(factor_count(left) * static_cast<double>(right.terms().size()) +
        factor_count(right) * static_cast<double>(left.terms().size()));
  return left * right;
}

MajoranaSum TermBuilder::majorana_product(const std::vector<Index>& indices) {
  for (const Index index : indices) mention(index / 2);
  if (std::ranges::adjacent_find(indices, std::greater_equal()) != indices.end())
    spend(std::pow(static_cast<double>(indices.size()), 2) / 8);
  return majoranas({indices.begin(), indices.end()});
}

// Factors on different qubits commute, so only those on one qubit keep their order.
MajoranaSum TermBuilder::pauli_product(const std::vector<TermFactor>& factors) {
  spend(static_cast<double>(factors.size()));
  std::multimap<Index, char> by_mode;
  for (const auto& [letter, mode] : factors) {
    if (letter != 'I') by_mode.emplace(mode, letter);
  }
  PauliString string;
  Complex phase = 1;
  for (const auto& [mode, letter] : by_mode) {
    PauliString last;
    if (string.extent() == mode + 1) {
      last.factors = {string.factors.back()};
      string.factors.pop_back();
    }
    const auto [sign, merged] = multiply(last, PauliString{{{static_cast<int>(mode), letter}}});
    phase *= sign;
    string.factors.insert(string.factors.end(), merged.factors.begin(), merged.factors.end());
  }
  const auto [sign, image] = to_majorana(string);
  spend(image.weight());
  MajoranaSum result;
  result.add(image, phase * sign);
  return result;
}

Hamiltonian TermBuilder::hamiltonian(const MajoranaSum& sum, int modes) const {
  for (const auto& term : sum.terms()) {
    if (!(std::abs(term.second) <= kLargestCoefficient))
      throw LimitError("a coefficient is at most 1e100, also once it is multiplied out");
  }
  return {sum, modes == 0 ? modes_ : modes};
}

}  // namespace tdoped::detail
