#include "tdoped/learning/detail/likelihood.h"

#include <algorithm>
#include <numbers>

#include "tdoped/base/detail/parallel.h"

namespace tdoped::detail {
namespace {

void hadamard_on_first(ComplexVector& amplitudes) {
  for (Index i = 0; i < amplitudes.size(); i += 2) {
    const Complex zero = amplitudes[i] / std::numbers::sqrt2;
    const Complex one = amplitudes[i + 1] / std::numbers::sqrt2;
    amplitudes[i] = zero + one;
    amplitudes[i + 1] = zero - one;
  }
}

}  // namespace

std::vector<Matchgate> inverse_gates(std::vector<Matchgate> gates) {
  std::ranges::reverse(gates);
  for (Matchgate& gate : gates) gate = gate.inverse();
  return gates;
}

void rephase(StateVector& gradient, const StateVector& state) {
  gradient.scale(std::polar(1.0, -std::arg(inner_product(state, gradient))));
}

Likelihood::Likelihood(const std::vector<Counts>& counts, FlipRates rates)
    : rates_(std::move(rates)) {
  for (const Setting& setting : likelihood_settings(static_cast<int>(rates_.zero_to_one.size()))) {
    Measured measured{.gates = matchgate_circuit(pairing_rotation(setting.pairing)),
                      .mixes_parities = setting.mixes_parities};
    measured.inverse = inverse_gates(measured.gates);
    for (const auto& [bits, count] : counts[settings_.size()]) {
      measured.outcomes.emplace_back(std::stol(bits, nullptr, 2), count);
      copies_ += static_cast<double>(count);
    }
    settings_.push_back(std::move(measured));
  }
}

Likelihood::Slope Likelihood::of_setting(const Measured& setting, const StateVector& state,
                                         double floor) const {
  StateVector turned = state;
  turned.apply(setting.gates);
  ComplexVector amplitudes = turned.amplitudes();
  if (setting.mixes_parities) hadamard_on_first(amplitudes);
  RealVector probabilities = amplitudes.cwiseAbs2();
  misread(probabilities, rates_);

  const auto size = static_cast<double>(amplitudes.size());
  double value = 0;
  RealVector weights = RealVector::Zero(amplitudes.size());
  for (const auto& [outcome, count] : setting.outcomes) {
    const double raised = size * probabilities[outcome] + floor;
    value += count * std::log(raised);
    weights[outcome] = count * size / raised;
  }

  average_over_misreading(weights, rates_);
  amplitudes.array() *= weights.array();
  if (setting.mixes_parities) hadamard_on_first(amplitudes);
  StateVector gradient = StateVector::from_amplitudes(amplitudes);
  for (int parity = 0; parity < 2; ++parity) {
    if (state.sector(parity).size() == 0) gradient.clear_sector(parity);
  }
  gradient.apply(setting.inverse);
  rephase(gradient, state);
  return {value, std::move(gradient)};
}

Likelihood::Slope Likelihood::at(const StateVector& state, double floor) const {
  constexpr Index kBatch = 16;  // Summed in order, so that the threads change nothing.
  Slope sum{0, StateVector::zero(state.modes())};
  for (Index first = 0; first < std::ssize(settings_); first += kBatch) {
    std::vector<Slope> parts(std::min(kBatch, std::ssize(settings_) - first));
    parallel_for(std::ssize(parts), state.modes() >= 11,
                 [&](Index i) { parts[i] = of_setting(settings_[first + i], state, floor); });
    for (const Slope& part : parts) {
      sum.value += part.value / copies_;
      sum.gradient.add(1 / copies_, part.gradient);
    }
  }
  return sum;
}

}  // namespace tdoped::detail
