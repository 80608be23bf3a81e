#include "tdoped/operators/hamiltonian.h"

#include <algorithm>
#include <cmath>
#include <mutex>

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "tdoped/base/errors.h"
#include "tdoped/operators/packed_sum.h"

namespace tdoped {
namespace {

/// What cancellation leaves of a term, relative to the largest.
constexpr double kRoundingTerm = 1e-15;

void require_finite_within(int modes, int extent, double one_norm) {
  if (modes < std::max(1, extent)) {
    throw InputError(
        fmt::format("the Hamiltonian needs at least {} modes, not {}", std::max(1, extent), modes));
  }
  if (!std::isfinite(one_norm)) throw InputError("a coefficient is not finite");
}

}  // namespace

struct Hamiltonian::Terms {
  detail::PackedSum packed;
  std::once_flag unpacking;
  MajoranaSum unpacked;
};

Hamiltonian::Hamiltonian(const MajoranaSum& sum, int modes)
    : terms_(std::make_shared<Terms>()), modes_(modes) {
  require_finite_within(modes, sum.extent(), sum.one_norm());
  keep_hermitian_part(sum, detail::largest_coefficient(sum));
}

Hamiltonian::Hamiltonian(int modes, const detail::PackedSum& sum)
    : terms_(std::make_shared<Terms>()), modes_(modes) {
  require_finite_within(modes, sum.extent(), sum.one_norm());
  const double largest = sum.largest_coefficient();
  keep_hermitian_part(sum.loose, largest);
  if (!sum.quartics) return;
  // In place, since a copy would double the memory.
  std::erase_if(*sum.quartics, [&](const detail::Quartic& term) {
    const bool is_rounding = std::abs(term.value) <= kRoundingTerm * largest;
    if (is_rounding) dropped_ += std::abs(term.value);
    return is_rounding;
  });
  if (!sum.quartics->empty()) terms_->packed.quartics = sum.quartics;
}

void Hamiltonian::keep_hermitian_part(const MajoranaSum& sum, double largest) {
  for (const auto& [string, coefficient] : sum.terms()) {
    const Complex hermitian = 0.5 * (coefficient + string.adjoint_sign() * std::conj(coefficient));
    if (std::abs(coefficient - hermitian) > 1e-8 * std::max(largest, std::abs(coefficient))) {
      const auto shown = string.indices.begin() + std::min(string.weight(), 8);
      throw InputError(
          fmt::format("the operator is not Hermitian: its Majorana term ({}{}) has the coefficient "
                      "{:g}{:+g}j, which must be {}; is a conjugate term missing?",
                      fmt::join(string.indices.begin(), shown, ", "),
                      string.weight() > 8 ? ", ..." : "", coefficient.real(), coefficient.imag(),
                      string.adjoint_sign() > 0 ? "real" : "imaginary"));
    }
    if (std::abs(hermitian) > kRoundingTerm * largest) {
      terms_->packed.loose.add(string, hermitian);
    } else {
      dropped_ += std::abs(hermitian);
    }
  }
}

const detail::PackedSum& Hamiltonian::packed() const { return terms_->packed; }

const MajoranaSum& Hamiltonian::sum() const {
  if (!packed().quartics) return packed().loose;
  std::call_once(terms_->unpacking, [&] { terms_->unpacked = packed().unpacked(); });
  return terms_->unpacked;
}

}  // namespace tdoped
