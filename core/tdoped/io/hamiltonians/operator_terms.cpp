#include "tdoped/io/hamiltonians/operator_terms.h"

#include <algorithm>

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "tdoped/base/interrupt.h"
#include "tdoped/io/arrays/npy.h"
#include "tdoped/io/text/text.h"
#include "tdoped/operators/packed_sum.h"

namespace tdoped::detail {
namespace {

/// What the terms would take in a file, which is what their expansion is held to.
std::size_t bytes_as_a_file(const OperatorTerms& terms) {
  std::size_t bytes = 0;
  for (const auto& term : terms.terms) bytes += 20 + 5 * term.factors.size();
  for (const auto& array : terms.arrays) bytes += 4 * array.entries.data.size();
  return bytes;
}

class TermAdder {
 public:
  TermAdder(const OperatorTerms& terms, SpinOrder order)
      : builder_(bytes_as_a_file(terms)), spatial_(terms.spatial), order_(order) {
    if (terms.modes > 0) builder_.mention(terms.modes - 1);
  }

  void add(const std::vector<TermFactor>& factors, Complex coefficient) {
    check_interrupt();
    require_coefficient(coefficient);
    std::vector<Index> majoranas;
    for (const auto& [letter, mode] : factors) {
      if (mode < 0) throw InputError(fmt::format("it has the negative index {}", mode));
      if (std::string_view("IXYZ+-M").find(letter) == std::string_view::npos)
        throw InputError("a factor is no Pauli, ladder or Majorana operator");
      if (letter == 'M') majoranas.push_back(mode);
    }
    if (!majoranas.empty() && majoranas.size() < factors.size())
      throw InputError("a term mixes Majoranas with other operators");
    const MajoranaSum product =
        majoranas.empty() ? builder_.product(factors) : builder_.majorana_product(majoranas);
    for (const auto& [string, value] : product.terms()) sum_.add(string, coefficient * value);
  }

  void add(const std::string& letters, const NpyArray& array) {
    const std::vector<Index>& shape = array.shape();
    if (size_ == 0 && !shape.empty()) size_ = shape[0];
    if (size_ == 0 || shape != std::vector<Index>(letters.size(), size_)) {
      throw InputError(fmt::format("its shape is ({}); it must have {} axes of {}",
                                   fmt::join(shape, ", "), letters.size(),
                                   size_ == 0 ? "one size" : fmt::format("size {}", size_)));
    }
    builder_.mention((spatial_ ? 2 : 1) * size_ - 1);
    const ComplexVector entries = array.flat();
    std::vector<TermFactor> factors(letters.size());
    for (Index place = 0; place < entries.size(); ++place) {
      if (entries[place] == 0.0) continue;
      Index rest = place;
      for (std::size_t j = letters.size(); j-- > 0; rest /= size_)
        factors[j] = {letters[j], rest % size_};
      spatial_ ? add_for_all_spins(factors, entries[place]) : add(factors, entries[place]);
    }
  }

  [[nodiscard]] HamiltonianFile finish(int modes) && {
    HamiltonianFile file{{modes == 0 ? builder_.modes() : modes, std::move(sum_).sum()}};
    for (Index p = 0; spatial_ && p < size_; ++p)
      file.spin_up_modes.push_back(static_cast<int>(mode_of(p, 0)));
    if (!spatial_ && order_ == SpinOrder::kBlocked)
      file.warnings.emplace_back("the spin order is not used: only spatial orbitals have spins");
    return file;
  }

 private:
  [[nodiscard]] Index mode_of(Index orbital, int spin) const {
    return order_ == SpinOrder::kBlocked ? orbital + size_ * spin : 2 * orbital + spin;
  }

  void add_for_all_spins(const std::vector<TermFactor>& orbitals, Complex value) {
    const auto mode = [&](int j, int spin) { return mode_of(orbitals.at(j).mode, spin); };
    for (const int s : {0, 1}) {
      if (orbitals.size() == 2) {
        add({{'+', mode(0, s)}, {'-', mode(1, s)}}, value);
        continue;
      }
      for (const int t : {0, 1})
        add({{'+', mode(0, s)}, {'+', mode(2, t)}, {'-', mode(3, t)}, {'-', mode(1, s)}},
            value / 2.0);
    }
  }

  TermBuilder builder_;
  bool spatial_;
  SpinOrder order_;
  Index size_ = 0;  // Of every axis of every array.
  SumPacker sum_;
};

}  // namespace

HamiltonianFile hamiltonian_from(const OperatorTerms& terms, int modes, SpinOrder order) {
  TermAdder adder(terms, order);
  for (std::size_t i = 0; i < terms.terms.size(); ++i) {
    naming(fmt::format("term {}", i + 1),
           [&] { adder.add(terms.terms[i].factors, terms.terms[i].coefficient); });
  }
  for (const OperatorTerms::Array& array : terms.arrays) {
    naming(fmt::format("the array of {} indices", array.letters.size()),
           [&] { adder.add(array.letters, NpyArray(array.entries.bytes())); });
  }
  return std::move(adder).finish(modes);
}

}  // namespace tdoped::detail
