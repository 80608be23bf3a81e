// Starting a plan in a folder, or starting the same one again.
#include <algorithm>

#include <fmt/format.h>

#include "tdoped/base/errors.h"
#include "tdoped/circuits/compiler.h"
#include "tdoped/circuits/recognition.h"
#include "tdoped/device/round_files.h"
#include "tdoped/device/rounds.h"
#include "tdoped/io/qasm.h"

namespace tdoped {
namespace {

/// It is compiled anew, unless the plan is for a noisy device. There that would change the state,
/// so the user's gates are kept if they can be.
std::string preparation_text(const PlanRequest& request, bool keeps_gates) {
  if (!request.preparation) return "";
  const QubitCircuit& preparation = *request.preparation;
  if (preparation.qubits != request.modes) {
    throw InputError(
        fmt::format("the preparation has {} qubits, not {}", preparation.qubits, request.modes));
  }
  const auto is_small = [](const QubitGate& gate) { return gate.qubits.size() <= 2; };
  if (keeps_gates && std::ranges::all_of(preparation.gates, is_small))
    return format_flat_qasm(preparation);
  return format_qasm(compile_gate_by_gate(recognise(preparation, 1e-13)));
}

bool asks_the_same(const detail::StoredPlan& old, const detail::StoredPlan& plan) {
  if (old.modes != plan.modes || old.goal.nullity != plan.goal.nullity ||
      old.strategy != plan.strategy || old.preparation != plan.preparation ||
      old.settings() != plan.settings() || old.fidelity.has_value() != plan.fidelity.has_value())
    return false;
  return !old.fidelity || !plan.fidelity ||
         (old.fidelity->method == plan.fidelity->method && old.goal.epsilon == plan.goal.epsilon &&
          old.goal.delta == plan.goal.delta &&
          trace_distance(old.fidelity->target, plan.fidelity->target) < 1e-6);
}

std::string described(const detail::StoredPlan& plan) {
  const char* calibration = plan.strategy.calibrate ? ", with calibration" : "";
  if (plan.fidelity) {
    return fmt::format("the fidelity with its target, to {:g} at delta {:g}{}", plan.goal.epsilon,
                       plan.goal.delta, calibration);
  }
  return fmt::format("{} modes and nullity {}{}{}{}", plan.modes,
                     plan.strategy.find_nullity ? "auto" : std::to_string(plan.goal.nullity),
                     plan.strategy.method == Method::kLikelihood ? ", by likelihood" : "",
                     plan.local_bases.empty() ? "" : ", with local settings", calibration);
}

}  // namespace

NextRound DeviceFolder::start(const std::filesystem::path& folder, const PlanRequest& request) {
  if (request.fidelity && request.fidelity->target.modes() != request.modes) {
    throw InputError(fmt::format("the target has {} qubits, not {}",
                                 request.fidelity->target.modes(), request.modes));
  }
  const bool is_for_noise =
      request.fidelity || request.settings == FirstSettings::kLocal || request.gate_error > 0;
  const std::string preparation = preparation_text(request, is_for_noise);
  detail::StoredPlan plan{request.fidelity
                              ? detail::DevicePlan::for_target(*request.fidelity, request.goal)
                              : detail::DevicePlan::empty(request.modes, request.goal,
                                                          request.strategy, request.settings),
                          preparation};
  if (const auto first = detail::next_round({plan, {}})) plan.rounds.push_back(*first);
  plan.name_first_round(preparation);
  plan.flat = is_for_noise;
  const detail::FileLock lock = detail::lock_on(folder);
  const bool is_new = !std::filesystem::exists(folder / "plan.json");
  if (!is_new) {
    detail::StoredPlan old = detail::read_plan(folder);
    if (old.preparation != preparation &&
        old.preparation == preparation_text(request, !is_for_noise))
      plan.preparation = old.preparation;
    if (!asks_the_same(old, plan)) {
      throw InputError(fmt::format(
          "{}: another plan is there, for {}{}; use a new folder", (folder / "plan.json").string(),
          described(old), old.preparation != plan.preparation ? ", with another preparation" : ""));
    }
    old.goal = plan.goal;
    if (old.last_round() == 1 && old.scrambling == plan.scrambling && !old.fidelity)
      old.rounds[0].shots = plan.rounds[0].shots;
    plan = std::move(old);
  }
  plan.gate_error = request.gate_error.value_or(plan.gate_error);
  plan.flat = plan.flat || request.flat;
  return detail::write_round(folder, plan, 1, is_new);
}

void DeviceFolder::plan_first_round(const std::filesystem::path& folder, int modes, int nullity,
                                    const std::optional<QubitCircuit>& preparation, bool flat) {
  start(folder, {modes, {.nullity = nullity}, {}, preparation, flat});
}

}  // namespace tdoped
