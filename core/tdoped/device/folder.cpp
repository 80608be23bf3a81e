#include "tdoped/device/folder.h"

#include <algorithm>

#include <fmt/format.h>

#include "tdoped/base/errors.h"
#include "tdoped/device/round_files.h"
#include "tdoped/device/rounds.h"

namespace tdoped {

DeviceFolder::DeviceFolder(std::filesystem::path folder, BitOrder order)
    : folder_(std::move(folder)),
      plan_(std::make_unique<detail::StoredPlan>(detail::read_plan(folder_))),
      files_(std::make_unique<detail::FolderCounts>(folder_, plan_->modes, order, warnings_)) {}

DeviceFolder::~DeviceFolder() = default;

int DeviceFolder::modes() const { return plan_->modes; }
const LearningGoal& DeviceFolder::goal() const { return plan_->goal; }
const Strategy& DeviceFolder::strategy() const { return plan_->strategy; }
int DeviceFolder::nullity() const { return plan_->nullity(); }
int DeviceFolder::rounds_planned() const { return plan_->last_round(); }
FirstSettings DeviceFolder::settings() const { return plan_->settings(); }
const std::optional<FidelityPlan>& DeviceFolder::fidelity_plan() const { return plan_->fidelity; }
void DeviceFolder::make_flat() { plan_->flat = true; }

void DeviceFolder::allow_gate_error(double gate_error) {
  if (!(gate_error >= 0 && gate_error <= 1)) throw InputError("a gate error is from 0 to 1");
  plan_->gate_error = gate_error;
}

void DeviceFolder::require_no_target() const {
  if (!plan_->fidelity) return;
  throw InputError(
      fmt::format("{0}: the plan is for a target; run 'tdoped fidelity {0}'", folder_.string()));
}

void DeviceFolder::check_for_strays() const {
  const std::vector<std::string> planned = plan_->all_circuits();
  for (const std::filesystem::path& stray : files_->strays({planned.begin(), planned.end()})) {
    if (stray.filename().string().starts_with("round1_") && !has_counts(1)) {
      const std::string missing =
          *std::ranges::find_if(planned, [&](const auto& name) { return !files_->has(name); });
      throw InputError(
          fmt::format("{}: is of another plan, or misnamed, and {}.counts.json is missing; run "
                      "{}.qasm and save "
                      "its counts there",
                      stray.string(), (folder_ / missing).string(), missing));
    }
    warnings_.insert(stray.string() +
                     ": is not used, since it is no NAME.counts.json or .csv of a planned circuit");
  }
}

void DeviceFolder::aim_at(double epsilon, double delta) {
  const LearningGoal goal{plan_->goal.nullity, epsilon, delta};
  goal.validate(modes());
  plan_->goal = goal;
}

std::vector<std::string> DeviceFolder::circuits(int round) const {
  return plan_->with_round(round).circuits(round);
}

Shots DeviceFolder::advised_shots(int round, double epsilon, double delta) const {
  return plan_->with_round(round).advised_shots(round, epsilon, delta);
}

bool DeviceFolder::has_counts(int round) const {
  return std::ranges::all_of(circuits(round),
                             [&](const std::string& name) { return files_->has(name); });
}

detail::DeviceData DeviceFolder::data(int rounds) const {
  const auto answer = [this](const std::string& name) {
    Counts counts = files_->read(name);
    const auto planned = plan_->digests.find(name);
    if (planned == plan_->digests.end() || planned->second == detail::digest_of(counts))
      return counts;
    throw InputError(files_->path(name).value_or(name).string() +
                     ": these counts, or --bit-order, changed after a later round was planned "
                     "from them; restore them, or plan again in a new folder");
  };
  detail::DevicePlan plan = *plan_;
  plan.rounds.resize(rounds);
  return {std::move(plan), answer, stated_and_recorded_errors()};
}

KnownErrors DeviceFolder::stated_and_recorded_errors() const {
  std::optional<KnownErrors> common;
  double gate = std::max(stated_.gate, plan_->gate_error);
  for (const std::string& name : plan_->all_circuits()) {
    if (!files_->has(name)) continue;
    KnownErrors errors = stated_;
    if (const auto recorded = files_->recorded_errors(name)) {
      errors = {recorded->readout, recorded->state + stated_.state};
      gate = std::max(gate, recorded->gate);
    }
    if (!common && stated_.readout > 0) common = stated_;
    if (common && common->readout != errors.readout) {
      warnings_.insert(folder_.string() +
                       ": the read-out errors recorded and stated differ, so no bound holds");
      return {.state = 1};
    }
    common = {errors.readout, std::max(errors.state, common.value_or(errors).state),
              stated_.calibration};
  }
  KnownErrors errors = common.value_or(stated_);
  errors.gate = gate;
  return errors;
}

KnownErrors DeviceFolder::known_errors() const {
  const bool is_calibrated = strategy().calibrate && has_counts(1);
  return is_calibrated ? data(1).known_errors() : stated_and_recorded_errors();
}

void DeviceFolder::check_first_round(int nullity) {
  require_no_target();
  check_for_strays();
  const detail::FirstRound first = data(1).correlation();
  if (!first.is_physical()) {
    const bool corrected = known_errors().readout > 0 || strategy().calibrate;
    warnings_.insert(folder_.string() + ": no state gives the first round's counts" +
                     (corrected ? " at this read-out error, so no bound rests on it" : ""));
    if (corrected) stated_.state = 1;
  }
  const int counted = rounds_planned() - (has_counts(rounds_planned()) ? 0 : 1);
  if (counted > 1 && data(counted).refutes_readout()) {
    warnings_.insert(folder_.string() +
                     ": the counts contradict the read-out errors, which have drifted or are "
                     "overstated, so no bound rests on them");
    stated_.state = 1;
  }
  if (data(1).fits_better_reversed(first, nullity)) warn_of_bit_order();
}

void DeviceFolder::warn_of_bit_order() const {
  warnings_.insert(fmt::format(
      "{}: the counts fit far better with --bit-order {}; Braket and Cirq write big, and Qiskit "
      "little",
      folder_.string(), files_->order() == BitOrder::kBig ? "little" : "big"));
}

bool DeviceFolder::was_planned_in_the_other_order() const {
  const detail::FolderCounts other(
      folder_, modes(), files_->order() == BitOrder::kBig ? BitOrder::kLittle : BitOrder::kBig,
      warnings_);
  bool differs = false;
  for (const auto& [name, planned] : plan_->digests) {
    if (!other.has(name) || detail::digest_of(other.read(name)) != planned) return false;
    differs = differs || detail::digest_of(files_->read(name)) != planned;
  }
  return differs;
}

void DeviceFolder::replan_if_the_order_changed() {
  const auto is_counted = [&](const std::string& name) { return files_->has(name); };
  if (rounds_planned() != 2 || std::ranges::any_of(circuits(2), is_counted) ||
      !was_planned_in_the_other_order())
    return;
  plan_->digests.clear();
  plan_->rounds.pop_back();
  warnings_.insert(folder_.string() + ": the second round is planned anew; run the new circuits");
}

void DeviceFolder::reread_rounds() {
  detail::StoredPlan now = detail::read_plan(folder_);
  now.goal = plan_->goal;
  now.gate_error = plan_->gate_error;
  now.flat = now.flat || plan_->flat;
  *plan_ = std::move(now);
}

NextRound DeviceFolder::plan_next_round() {
  const detail::FileLock lock = detail::lock_on(folder_);
  reread_rounds();
  replan_if_the_order_changed();
  const int last = rounds_planned();
  // Reading the counts checks their digests.
  if ((last > 1 || plan_->fidelity) && !has_counts(last)) {
    data(last - 1).require_counts();
    return detail::write_round(folder_, *plan_, last, false);
  }
  check_for_strays();
  const detail::DeviceData counted = data(last);
  counted.require_counts();
  const std::optional<detail::Round> next = detail::next_round(counted);
  if (!next) {
    detail::write_plan(folder_, *plan_);
    return {last};
  }
  for (const std::string& name : circuits(last))
    plan_->digests.emplace(name, detail::digest_of(files_->read(name)));
  plan_->rounds.push_back(*next);
  return detail::write_round(folder_, *plan_, last + 1, true);
}

int DeviceFolder::rounds_to_learn_from() const {
  const int last = rounds_planned();
  return !has_counts(last) && data(last - 1).plan().backs_a_certificate() ? last - 1 : last;
}

std::optional<double> DeviceFolder::distance_bound(double delta) const {
  const int rounds = rounds_to_learn_from();
  const detail::DeviceData counted = data(rounds);
  if (!has_counts(rounds) || !counted.plan().backs_a_certificate()) return std::nullopt;
  return detail::conclusion(counted, false, delta).distance_bound;
}

LearnedState DeviceFolder::learn(bool mixed, double delta) {
  require_no_target();
  strategy().validate({.nullity = goal().nullity, .delta = delta, .mixed = mixed}, modes());
  const int rounds = rounds_to_learn_from();
  const detail::DeviceData counted = data(rounds);
  if (!counted.plan().backs_a_certificate()) {
    counted.require_counts();  // Missing counts are the first thing to mend.
    throw InputError(fmt::format(
        "{}: the round that certifies is not planned yet; run 'tdoped plan' on the folder",
        (folder_ / "plan.json").string()));
  }
  if (rounds < rounds_planned()) {
    warnings_.insert(fmt::format("{}: round {} is left out, since some of its counts are missing",
                                 folder_.string(), rounds_planned()));
  }
  for (const int round : counted.plan().rounds_of(detail::RoundKind::kCoreBases)) {
    if (counted.plan().rounds[round - 1].cx || counted.stated_errors().gate == 0) continue;
    warnings_.insert(fmt::format(
        "{}: the circuits of round {} may differ in their cx, so no bound covers a gate error; "
        "plan in a new folder",
        folder_.string(), round));
  }
  return detail::conclusion(counted, mixed, delta);
}

Effort DeviceFolder::effort(int rounds) const {
  return data(std::clamp(rounds, 0, rounds_planned())).effort();
}

TestResult DeviceFolder::test(const TestingGoal& goal) const {
  require_no_target();
  goal.validate(modes());
  const detail::DeviceData first = data(1);
  return detail::judge(first.correlation(), goal, first.stated_errors().state);
}

Index DeviceFolder::first_round_cx_gates() const { return plan_->cx_gates(1).total; }

FidelityEstimate DeviceFolder::fidelity(double delta, const MemoryLimit& memory) const {
  const std::optional<FidelityPlan>& planned = plan_->fidelity;
  if (!planned) {
    throw InputError(folder_.string() +
                     ": the plan has no target; start one with 'tdoped plan DIR --target STATE'");
  }
  check_for_strays();
  detail::DeviceData counted = data(1);
  const FidelityEstimate estimate = estimate_fidelity(counted, *planned, delta, memory);
  if (estimate.fidelity > 0.5) return estimate;
  detail::DeviceData reversed = counted.reversed();
  if (const double other = estimate_fidelity(reversed, *planned, delta, memory).low;
      other > estimate.fidelity + estimate.half_width + 0.1)
    warn_of_bit_order();
  return estimate;
}

std::vector<PairingData> DeviceFolder::measure_pairings(
    const std::vector<PairingRequest>& requests) {
  return data(1).measure_pairings(requests);
}

CoreCounts DeviceFolder::measure_core(const RealMatrix& frame, int qubits, Shots shots_per_basis) {
  return data(rounds_planned()).measure_core(frame, qubits, shots_per_basis);
}

}  // namespace tdoped
