#include "tdoped/device/plan.h"

#include <algorithm>

#include <fmt/format.h>

#include "tdoped/base/errors.h"
#include "tdoped/io/qasm.h"
#include "tdoped/learning/certificate.h"
#include "tdoped/learning/gate_errors.h"
#include "tdoped/learning/likelihood/settings.h"
#include "tdoped/learning/local/bases.h"
#include "tdoped/learning/schedule.h"

namespace tdoped::detail {
namespace {

const std::vector<std::string>& product_bases(const DevicePlan& plan) {
  return plan.fidelity ? plan.fidelity->bases : plan.local_bases;
}

Index measurement_count(const Round& round, const DevicePlan& plan) {
  switch (round.kind) {
    case RoundKind::kLocal:
    case RoundKind::kFidelity:
      return std::ssize(product_bases(plan));
    case RoundKind::kPairings:
      return 2 * plan.modes - 1;
    case RoundKind::kCoreBases:
      return basis_count(round.guess.core.modes());
    case RoundKind::kSettings:
      return 2 * plan.modes + 1;
    default:
      return 1;
  }
}

std::string measurement_name(const Round& round, Index number) {
  if (round.kind == RoundKind::kCertificate) return "certificate_" + round.digest;
  if (round.kind == RoundKind::kCoreBases)
    return "basis" + basis_letters(number, round.guess.core.modes());
  if (round.kind == RoundKind::kLocal || round.kind == RoundKind::kFidelity)
    return fmt::format("{:03}_{}", number, round.digest);
  return fmt::format("{:03}", number);
}

}  // namespace

void CxGates::add(const QubitCircuit& circuit) {
  const int count = written_cx_gates(circuit, flat);
  most = std::max(most, count);
  total += count;
}

DevicePlan DevicePlan::empty(int modes, const LearningGoal& goal, const Strategy& strategy,
                             FirstSettings settings) {
  constexpr int kMostModes = 256;  // The first round's circuits take about 150 n^3 bytes.
  if (modes < 1) throw InputError("a plan needs one mode or more");
  strategy.validate(goal, modes);
  if (modes > kMostModes) throw LimitError(fmt::format("a plan has at most {} modes", kMostModes));
  DevicePlan plan{modes, goal, strategy};
  if (strategy.method == Method::kLikelihood) {
    if (settings == FirstSettings::kLocal)
      throw InputError("--settings local is for the paper's method");
    plan.scrambling = scrambling_rotation(modes);
  }
  if (settings == FirstSettings::kLocal) plan.local_bases = detail::local_bases(modes);
  return plan;
}

DevicePlan DevicePlan::for_target(FidelityPlan fidelity, const LearningGoal& goal) {
  DevicePlan plan{fidelity.target.modes(), goal, {.calibrate = fidelity.calibrations > 0}};
  plan.rounds.push_back({RoundKind::kFidelity, fidelity.shots});
  plan.fidelity = std::move(fidelity);
  return plan;
}

void DevicePlan::name_first_round(const std::string& preparation) {
  std::uint64_t hash = derive_seed(0, preparation);
  for (const std::string& basis : product_bases(*this)) hash = derive_seed(hash, basis);
  rounds.at(0).digest = fmt::format("{:06x}", hash >> 40);
}

std::vector<int> DevicePlan::rounds_of(RoundKind kind) const {
  std::vector<int> numbers;
  for (int round = 1; round <= last_round(); ++round) {
    if (rounds[round - 1].kind == kind) numbers.push_back(round);
  }
  return numbers;
}

bool DevicePlan::backs_a_certificate() const {
  return !rounds_of(RoundKind::kCoreBases).empty() || !rounds_of(RoundKind::kCertificate).empty();
}

DevicePlan DevicePlan::with_round(int round) const {
  DevicePlan plan = *this;
  if (round == 2 && last_round() == 1 && strategy.method == Method::kPaper &&
      !strategy.find_nullity && !fidelity)
    plan.rounds.push_back(core_round(goal.nullity));
  if (round < 1 || round > plan.last_round())
    throw InputError(fmt::format("round {} is not planned", round));
  return plan;
}

int DevicePlan::nullity() const {
  for (int round = last_round(); round > 0; --round) {
    const CompressedState& guess = rounds[round - 1].guess;
    if (guess.frame.size() > 0) return guess.core.modes();
  }
  return goal.nullity;
}

std::vector<std::string> DevicePlan::circuits(int round) const {
  const Round& asked = rounds.at(round - 1);
  std::vector<std::string> names(measurement_count(asked, *this));
  for (Index i = 0; i < std::ssize(names); ++i)
    names[i] = fmt::format("round{}_{}", round, measurement_name(asked, i));
  if (fidelity) {
    for (int i = 0; i < 2 * fidelity->calibrations; ++i)
      names.push_back(fmt::format("{}_{:03}", calibration_name(round, i % 2 == 1), i / 2));
  } else if (strategy.calibrate && asked.kind != RoundKind::kCoreBases) {
    names.push_back(calibration_name(round, false));
    if (asked.kind != RoundKind::kCertificate) names.push_back(calibration_name(round, true));
  }
  return names;
}

std::vector<std::string> DevicePlan::all_circuits() const {
  std::vector<std::string> names;
  for (int round = 1; round <= last_round(); ++round)
    std::ranges::move(circuits(round), std::back_inserter(names));
  return names;
}

QubitCircuit DevicePlan::circuit(int round, Index number) const {
  const Round& asked = rounds.at(round - 1);
  if (const Index measurements = measurement_count(asked, *this); number >= measurements)
    return calibration_circuit(modes, (number - measurements) % 2 == 1);
  if (asked.kind == RoundKind::kCertificate) return certificate_circuit(asked.guess);
  if (asked.kind == RoundKind::kSettings)
    return setting_circuit(likelihood_settings(modes)[number], scrambling);
  if (asked.kind == RoundKind::kPairings) return pairing_circuit(commuting_pairings(modes)[number]);
  if (asked.kind != RoundKind::kCoreBases) return basis_circuit(product_bases(*this)[number]);
  QubitCircuit circuit = undoing_circuit(asked.guess.frame);
  std::ranges::move(basis_circuit(basis_letters(number, asked.guess.core.modes())).gates,
                    std::back_inserter(circuit.gates));
  return circuit;
}

DopedCircuit DevicePlan::measurement(int round, Index number) const {
  if (round == 1) return {modes, {pairing_rotation(commuting_pairings(modes)[number])}};
  const CompressedState& guess = rounds.at(round - 1).guess;
  DopedCircuit circuit{modes, {RealMatrix(guess.frame.transpose())}};
  for (const QubitGate& turn : basis_circuit(basis_letters(number, guess.core.modes())).gates)
    circuit.steps.emplace_back(majorana_gate(turn));
  return circuit;
}

CxGates DevicePlan::cx_gates(int round) const {
  const std::optional<CxGates>& recorded = rounds.at(round - 1).cx;
  return recorded ? *recorded : count_cx_gates(round, false);
}

CxGates DevicePlan::count_cx_gates(int round, bool flat) const {
  const Round& asked = rounds.at(round - 1);
  CxGates gates{.flat = flat};
  const Index count = measurement_count(asked, *this);
  if (asked.kind == RoundKind::kCoreBases) {
    gates.add(circuit(round, 0));
    gates.total *= count;
    return gates;
  }
  for (Index number = 0; number < count; ++number) gates.add(circuit(round, number));
  return gates;
}

Shots DevicePlan::advised_shots(int round, double epsilon, double delta) const {
  const Round& asked = rounds.at(round - 1);
  if (strategy.method == Method::kLikelihood || fidelity) return asked.shots;
  if (round == 1) return advised_frame_shots(modes, epsilon, strategy.calibrate);
  return advised_core_shots(asked.guess.core.modes(), epsilon, delta, strategy.calibrate);
}

std::string digest_of(const CompressedState& guess) {
  std::uint64_t hash = 0;
  const auto add = [&](double entry) {
    hash = derive_seed(hash, std::to_string(std::lround(entry * 1e6)));
  };
  for (const double entry : guess.frame.reshaped()) add(entry);
  for (const Complex entry : guess.core.amplitudes()) {
    add(entry.real());
    add(entry.imag());
  }
  return fmt::format("{:06x}", hash >> 40);
}

std::string calibration_name(int round, bool ones) {
  return fmt::format("calibration{}_{}", round, ones ? "ones" : "zeros");
}

Start start_of(const std::string& circuit) {
  return circuit.starts_with("calibration") ? Start::kZeros : Start::kCopy;
}

}  // namespace tdoped::detail
