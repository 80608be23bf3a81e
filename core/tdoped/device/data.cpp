#include "tdoped/device/data.h"

#include <algorithm>

#include "tdoped/base/errors.h"
#include "tdoped/io/counts_file.h"
#include "tdoped/learning/likelihood/settings.h"
#include "tdoped/linalg/normal_form.h"

namespace tdoped::detail {

std::vector<PairingData> DeviceData::measure_pairings(const std::vector<PairingRequest>& requests) {
  if (plan_.rounds.at(0).kind != RoundKind::kPairings)
    throw InputError("this plan has no counts of the paper's pairings");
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
  for (const int round : plan_.rounds_of(RoundKind::kCoreBases)) {
    const CompressedState& guess = plan_.rounds[round - 1].guess;
    if (qubits == guess.core.modes() && frame.size() == guess.frame.size() && frame == guess.frame)
      return core_counts(round);
  }
  throw InputError("a device has second-round counts only for the frame of its plan");
}

Counts DeviceData::measure_circuit(const QubitCircuit& /*circuit*/, Start /*start*/,
                                   Shots /*shots*/) {
  if (unread_.empty()) {
    unread_ = plan_.circuits(1);
    std::ranges::reverse(unread_);
  }
  const std::string name = std::move(unread_.back());
  unread_.pop_back();
  return answer_(name);
}

KnownErrors DeviceData::errors_in(int round) const {
  if (!plan_.strategy.calibrate) return errors_;
  const std::vector<std::string> names = plan_.circuits(round);
  const auto latest = [&](bool ones) {
    Counts pooled;
    for (const std::string& name : names) {
      if (name.starts_with(calibration_name(round, ones))) pool(answer_(name), pooled);
    }
    return pooled.empty() ? answer_(calibration_name(1, ones)) : pooled;
  };
  Counts zeros = latest(false);
  return {0, errors_.state, Calibration{std::move(zeros), latest(true)}, errors_.gate};
}

// A core round with no record of its cx has its bases merged into them, so its circuits differ.
KnownErrors DeviceData::errors_through(int round) const {
  const Round& asked = plan_.rounds.at(round - 1);
  const bool is_core = asked.kind == RoundKind::kCoreBases;
  KnownErrors errors =
      errors_in(is_core ? 1 : round).through(errors_.gate > 0 ? plan_.cx_gates(round).most : 0);
  if (is_core && !asked.cx && errors_.gate > 0) errors.state = 1;
  return errors;
}

void DeviceData::note_gates(int round, LearnedState& learned) const {
  learned.cx_gates = plan_.cx_gates(round).most;
  learned.gate_allowance = learned.cx_gates * errors_.gate;
}

double DeviceData::gate_errors(int round) const {
  return errors_.gate > 0 ? errors_.gate * static_cast<double>(plan_.cx_gates(round).total) : 0;
}

std::vector<Counts> DeviceData::counts(int round) const {
  std::vector<Counts> result;
  for (const std::string& name : plan_.circuits(round)) {
    if (start_of(name) == Start::kCopy) result.push_back(answer_(name));
  }
  return result;
}

CoreCounts DeviceData::core_counts(int round) const {
  const int qubits = plan_.rounds.at(round - 1).guess.core.modes();
  const std::vector<std::string> names = plan_.circuits(round);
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

FirstRound DeviceData::correlation(int round) const {
  DeviceData faultless(plan_, answer_, errors_.through(0));
  FirstRound first =
      plan_.strategy.method == Method::kPaper
          ? first_round(faultless, 1, plan_.settings())
          : correlation_from(counts(round), plan_.scrambling, {errors_in(round), modes()});
  first.gate_errors = gate_errors(round);
  return first;
}

Shots DeviceData::shots(Start start) const {
  Shots total = 0;
  for (const std::string& name : plan_.all_circuits())
    total += start_of(name) == start ? total_shots(answer_(name)) : 0;
  return total;
}

Effort DeviceData::effort() const {
  return {std::ssize(plan_.all_circuits()), shots(Start::kZeros)};
}

DeviceData DeviceData::reversed() const {
  return {plan_,
          [answer = answer_](const std::string& circuit) {
            return in_bit_order(answer(circuit), BitOrder::kBig);
          },
          errors_};
}

bool DeviceData::refutes_readout() const {
  if (!plan_.strategy.calibrate && errors_.readout == 0) return false;
  const auto first = known_errors().calibration;
  for (int round = 2; round <= plan_.last_round(); ++round) {
    const KnownErrors errors = errors_in(round);
    if (const auto& later = errors.calibration;
        first && later &&
        (has_drifted(first->zeros, later->zeros) || has_drifted(first->ones, later->ones)))
      return true;
    const Round& asked = plan_.rounds[round - 1];
    if (asked.kind == RoundKind::kSettings) continue;
    const int core = asked.kind == RoundKind::kCoreBases ? asked.guess.core.modes() : 0;
    Shots leaks = 0;
    Shots total = 0;
    for (const Counts& each : counts(round)) {
      leaks += shots_with_a_one(each, core);
      total += total_shots(each);
    }
    if (Readout(errors, modes()).is_refuted_by(core, leaks, total)) return true;
  }
  return false;
}

bool DeviceData::fits_better_reversed(const FirstRound& as_given, int nullity) const {
  // No eigenvalue may be over 1, and all but `nullity` of them must reach it.
  const auto misfit = [&](const FirstRound& first) {
    const RealVector values = normal_eigenvalues(first.estimate.correlation);
    return std::max(values.maxCoeff() - 1, nullity < modes() ? 1 - values[nullity] : 0);
  };
  // The likelihood method takes so few shots that the rigorous radius would hide the fault.
  const bool few_shots = plan_.strategy.method == Method::kLikelihood;
  if (misfit(as_given) <= as_given.noise(0.5) / (few_shots ? 2 : 1)) return false;
  return misfit(reversed().correlation()) < misfit(as_given) / (few_shots ? 2 : 3);
}

}  // namespace tdoped::detail
