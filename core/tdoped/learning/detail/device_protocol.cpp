#include "tdoped/learning/detail/device_protocol.h"

#include <algorithm>

#include <fmt/core.h>

#include "tdoped/base/errors.h"
#include "tdoped/circuits/detail/standard_gates.h"
#include "tdoped/learning/detail/readout.h"
#include "tdoped/learning/tomography.h"
#include "tdoped/linalg/normal_form.h"

namespace tdoped::detail {

void DevicePlan::validate() const {
  constexpr int kMostModes = 256;  // The first round's circuits take about 150 n^3 bytes.
  if (modes < 1) throw InputError("a plan needs one mode or more");
  if (modes > kMostModes) throw LimitError(fmt::format("a plan has at most {} modes", kMostModes));
  LearningGoal{.nullity = nullity}.validate(modes);
}

std::vector<std::string> DevicePlan::circuits(int round) const {
  std::vector<std::string> names(round == 1 ? 2 * modes - 1 : basis_count(nullity));
  for (Index i = 0; i < std::ssize(names); ++i) {
    names[i] =
        round == 1 ? fmt::format("round1_{:03}", i) : "round2_basis" + basis_letters(i, nullity);
  }
  return names;
}

Shots DevicePlan::advised_shots(int round, double epsilon, double delta) const {
  // A frame from N shots for each setting leaks up to about 2 n^2 / N: aim at epsilon^2 / 4.
  if (round == 1) return to_shots(8 * std::pow(modes / epsilon, 2));
  return to_shots(tomography_shots(nullity, epsilon / 4, delta / 2));
}

DopedCircuit DevicePlan::measurement(int round, Index number) const {
  if (round == 1) return {modes, {pairing_rotation(commuting_pairings(modes)[number])}};
  DopedCircuit circuit{modes, {RealMatrix(frame.transpose())}};
  const std::string letters = basis_letters(number, nullity);
  for (int qubit = 0; qubit < nullity; ++qubit) {
    if (letters[qubit] == 'Z') continue;
    const ComplexMatrix turn =
        standard_matrix("h") * standard_matrix(letters[qubit] == 'Y' ? "sdg" : "id");
    circuit.steps.emplace_back(majorana_gate({turn, {qubit}, {"h"}}));
  }
  return circuit;
}

std::vector<PairingData> DeviceData::measure_pairings(const std::vector<PairingRequest>& requests) {
  const std::vector<Pairing> pairings = commuting_pairings(plan_.modes);
  const std::vector<std::string> names = plan_.circuits(1);
  std::vector<PairingData> data;
  for (const PairingRequest& request : requests) {
    const auto place = std::find(pairings.begin(), pairings.end(), request.pairing);
    if (place == pairings.end())
      throw InputError("a device is asked only for the commuting pairings");
    ZTally tally(plan_.modes);
    for (const auto& [bits, count] : answer_(names[place - pairings.begin()]))
      tally.add(bits, count);
    data.push_back({tally.shots(), tally.means()});
  }
  return data;
}

CoreCounts DeviceData::measure_core(const RealMatrix& frame, int qubits,
                                    Shots /*shots_per_basis*/) {
  if (qubits != plan_.nullity || frame.size() != plan_.frame.size() || frame != plan_.frame) {
    throw InputError("a device has second-round counts only for the frame of its plan");
  }
  const std::vector<std::string> names = plan_.circuits(2);
  CoreCounts result{CoreCounts::Matrix::Zero(dimension(qubits), std::ssize(names))};
  result.leaked = result.kept;
  for (Index basis = 0; basis < std::ssize(names); ++basis) {
    for (const auto& [bits, count] : answer_(names[basis])) {
      const std::size_t others = plan_.modes - qubits;
      const Index outcome = std::stol("0" + bits.substr(others), nullptr, 2);
      (bits.find('1') < others ? result.leaked : result.kept)(outcome, basis) += count;
    }
  }
  return result;
}

RealMatrix DeviceData::normal_frame() {
  return normal_form(estimate_by_pairings(*this, 1).correlation).frame;
}

bool DeviceData::is_physical() {
  const CorrelationEstimate estimate = first_round(*this, 1);
  return normal_eigenvalues(estimate.correlation).maxCoeff() <= 1 + estimate.radius(1e-6);
}

bool DeviceData::fits_better_reversed(int nullity) {
  // No eigenvalue may be over 1, and all but `nullity` of them must reach it.
  const auto misfit = [&](const CorrelationEstimate& estimate) {
    const RealVector values = normal_eigenvalues(estimate.correlation);
    return std::max(values.maxCoeff() - 1, nullity < modes() ? 1 - values[nullity] : 0);
  };
  const CorrelationEstimate as_given = first_round(*this, 1);
  if (misfit(as_given) <= as_given.radius(0.5)) return false;
  const auto reversed_answer = [&](const std::string& circuit) {
    Counts counts;
    for (const auto& [bits, count] : answer_(circuit)) counts[{bits.rbegin(), bits.rend()}] = count;
    return counts;
  };
  DeviceData reversed(plan_, reversed_answer, errors_);
  return misfit(first_round(reversed, 1)) < misfit(as_given) / 3;
}

LearnedState DeviceData::learn(bool mixed, double delta) {
  const CorrelationEstimate estimate = first_round(*this, 1);
  LearnedState learned =
      reconstruct(plan_.frame, measure_core(plan_.frame, plan_.nullity, 0), mixed, delta, errors_);
  add_first_round(estimate, delta, errors_, learned);
  return learned;
}

Counts sample_after(const DopedCircuit& measurement, const RealMatrix& frame,
                    const std::vector<StateVector>& components, Shots shots, Rng& rng) {
  Counts counts;
  const std::vector<Shots> shares = share_shots(components, shots, rng);
  for (std::size_t i = 0; i < components.size(); ++i) {
    if (shares[i] == 0) continue;
    CompressedState state{frame, components[i]};
    state.core.normalise();
    state = simulate(measurement, std::move(state), {.tolerance = 1e-9});
    for (const auto& [bits, count] : sample(state, shares[i], rng)) counts[bits] += count;
  }
  return counts;
}

}  // namespace tdoped::detail
