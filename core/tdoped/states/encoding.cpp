#include "tdoped/states/encoding.h"

#include <algorithm>
#include <numeric>

#include <fmt/core.h>

#include "tdoped/base/detail/parallel.h"
#include "tdoped/base/errors.h"
#include "tdoped/states/detail/rotated_shots.h"

namespace tdoped {
namespace {

constexpr double kMostTerms = 1e6;

/// basis^dag letter basis, on one mode.
PauliSum pulled_through(const Eigen::Matrix2cd& basis, char letter, int mode) {
  const ComplexMatrix matrix = to_matrix(pauli(letter, 0), {0});
  return pauli_expansion(basis.adjoint() * matrix * basis, {mode}).pruned(1e-15);
}

Complex mean_in(const State& state, const MajoranaSum& sum) {
  if (const auto* pure = std::get_if<CompressedState>(&state)) return pure->expectation(sum);
  Complex total = 0;
  for (StateVector& component : core_components(state)) {
    const double weight = component.squared_norm();
    component.normalise();
    total += weight * CompressedState{frame_of(state), std::move(component)}.expectation(sum);
  }
  return total;
}

}  // namespace

Encoding Encoding::as_written(int qubits) {
  Encoding encoding{std::vector<int>(qubits), {}};
  std::iota(encoding.qubit_order.begin(), encoding.qubit_order.end(), 0);
  encoding.bases.assign(qubits, Eigen::Matrix2cd::Identity());
  return encoding;
}

bool Encoding::is_as_written() const {
  return std::is_sorted(qubit_order.begin(), qubit_order.end()) && rotated_qubits().empty();
}

std::vector<int> Encoding::rotated_qubits() const {
  std::vector<int> qubits;
  for (std::size_t k = 0; k < bases.size(); ++k) {
    if (!bases[k].isIdentity(0)) qubits.push_back(qubit_order[k]);
  }
  std::sort(qubits.begin(), qubits.end());
  return qubits;
}

PauliSum Encoding::on_modes(const PauliSum& sum) const {
  if (sum.extent() > std::ssize(bases)) throw InputError("the operator acts outside the qubits");
  std::vector<int> mode_of(bases.size());
  std::vector<std::array<PauliSum, 3>> images(bases.size());
  for (int k = 0; k < std::ssize(bases); ++k) {
    mode_of[qubit_order[k]] = k;
    for (const char letter : {'X', 'Y', 'Z'})
      images[k][letter - 'X'] = pulled_through(bases[k], letter, k);
  }
  PauliSum result;
  for (const auto& [string, coefficient] : sum.terms()) {
    PauliSum product(coefficient);
    for (const auto& [qubit, letter] : string.factors) {
      product = product * images[mode_of[qubit]][letter - 'X'];
      if (static_cast<double>(product.terms().size() + result.terms().size()) > kMostTerms) {
        throw LimitError(fmt::format(
            "in the bases of the state's encoding the operator has over {:g} terms", kMostTerms));
      }
    }
    result += product;
  }
  return result;
}

Spectrum EncodedState::spectrum() const {
  Spectrum result = spectrum_of(state);
  const RealVector of_modes = result.occupations;
  detail::parallel_for(of_modes.size(), !encoding.rotated_qubits().empty(), [&](Index k) {
    const int mode = static_cast<int>(k);
    double& occupation = result.occupations[encoding.qubit_order[k]];
    occupation = of_modes[k];
    if (encoding.bases[k].isIdentity(0)) return;
    double z = 0;
    const PauliSum image = pulled_through(encoding.bases[k], 'Z', mode);
    for (const auto& [string, coefficient] : image.terms()) {
      const char letter = string.factors.at(0).second;
      z += coefficient.real() * (letter == 'Z'
                                     ? 1 - 2 * of_modes[k]
                                     : mean_in(state, to_majorana(pauli(letter, mode))).real());
    }
    occupation = std::clamp((1 - z) / 2, 0.0, 1.0);
  });
  return result;
}

Counts EncodedState::sample(Shots shots, Rng& rng) const {
  Counts of_modes = detail::sample_in_bases(state, encoding.bases, shots, rng);
  if (std::is_sorted(encoding.qubit_order.begin(), encoding.qubit_order.end())) return of_modes;
  Counts counts;
  for (const auto& [bits, count] : of_modes) {
    std::string moved = bits;
    for (Index k = 0; k < std::ssize(bits); ++k)
      moved.rbegin()[encoding.qubit_order[k]] = bits.rbegin()[k];
    counts[moved] = count;
  }
  return counts;
}

Complex EncodedState::expectation(const MajoranaSum& sum) const {
  if (encoding.is_as_written()) return mean_in(state, sum);
  return mean_in(state, to_majorana(encoding.on_modes(to_pauli(sum))));
}

}  // namespace tdoped
