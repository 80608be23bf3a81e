#include "tdoped/operators/hamiltonian.h"

#include <algorithm>

#include <fmt/format.h>

#include "tdoped/base/errors.h"

namespace tdoped {

Hamiltonian::Hamiltonian(const MajoranaSum& sum, int modes) : modes_(modes) {
  if (modes < std::max(1, sum.extent())) {
    throw InputError(fmt::format("the Hamiltonian needs at least {} modes, not {}",
                                 std::max(1, sum.extent()), modes));
  }
  if (!std::isfinite(sum.one_norm())) throw InputError("a coefficient is not finite");
  double largest = 0;
  for (const auto& [string, coefficient] : sum.terms()) {
    if (string.weight() > 0) largest = std::max(largest, std::abs(coefficient));
  }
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
    if (std::abs(hermitian) > 1e-15 * largest) sum_.add(string, hermitian);
  }
}

}  // namespace tdoped
