#include "tdoped/states/encoding.h"

#include <algorithm>
#include <numeric>

#include <fmt/format.h>

#include "tdoped/base/errors.h"
#include "tdoped/base/parallel.h"
#include "tdoped/states/shots/outcome_tree.h"
#include "tdoped/states/shots/shot_tree.h"

namespace tdoped {
namespace {

constexpr double kMostTerms = 1e5;

/// basis^dag letter basis, on one mode.
PauliSum pulled_through(const Eigen::Matrix2cd& basis, char letter, int mode) {
  const ComplexMatrix matrix = to_matrix(pauli(letter, 0), {0});
  ComplexMatrix image = basis.adjoint() * matrix * basis;
  image.diagonal().array() -= image.trace() / 2.0;  // Only rounding leaves a trace.
  return pauli_expansion(image, {mode}).pruned(1e-15);
}

/// For each qubit, X, Y and Z on its mode.
std::vector<std::array<PauliSum, 3>> letter_images(const Encoding& encoding, const PauliSum& sum) {
  if (sum.extent() > std::ssize(encoding.bases))
    throw InputError("the operator acts outside the qubits");
  std::vector<std::array<PauliSum, 3>> images(encoding.bases.size());
  for (int k = 0; k < std::ssize(images); ++k) {
    for (const char letter : {'X', 'Y', 'Z'})
      images[encoding.qubit_order[k]][letter - 'X'] = pulled_through(encoding.bases[k], letter, k);
  }
  return images;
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

double Encoding::terms_on_modes(const PauliSum& sum) const {
  const auto images = letter_images(*this, sum);
  double total = 0;
  for (const auto& term : sum.terms()) {
    double count = 1;
    for (const auto& [qubit, letter] : term.first.factors)
      count *= static_cast<double>(images[qubit][letter - 'X'].terms().size());
    total += count;
  }
  return total;
}

PauliSum Encoding::on_modes(const PauliSum& sum) const {
  const double count = terms_on_modes(sum);
  if (count > static_cast<double>(sum.terms().size()) + kMostTerms) {
    throw LimitError(fmt::format(
        "in the bases of the state's encoding the operator has {:.2g} terms, since each factor on "
        "a rotated qubit becomes up to three; {:g} more than it had is the most",
        count, kMostTerms));
  }
  const auto images = letter_images(*this, sum);
  PauliSum result;
  for (const auto& [string, coefficient] : sum.terms()) {
    PauliSum product(coefficient);
    for (const auto& [qubit, letter] : string.factors)
      product = product * images[qubit][letter - 'X'];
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
  Counts counts;
  detail::draw_encoded(*this, shots, rng,
                       [&](const std::string& bits, Shots count) { counts[bits] += count; });
  return counts;
}

RealVector EncodedState::log_probabilities(std::vector<std::string> keys) const {
  for (std::string& key : keys) {
    if (key.size() != encoding.qubit_order.size()) continue;  // It is refused below.
    const std::string of_qubits = key;
    std::ranges::transform(encoding.qubit_order, key.rbegin(),
                           [&](int qubit) { return of_qubits.rbegin()[qubit]; });
  }
  return detail::log_probabilities_in_bases(state, encoding.bases, keys);
}

Complex EncodedState::expectation(const MajoranaSum& sum) const {
  if (encoding.is_as_written()) return mean_in(state, sum);
  return mean_in(state, to_majorana(encoding.on_modes(to_pauli(sum))));
}

}  // namespace tdoped
