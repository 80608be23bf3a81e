// A simulator in the place of a folder's device.
#include <fmt/format.h>

#include "tdoped/base/errors.h"
#include "tdoped/base/interrupt.h"
#include "tdoped/device/round_files.h"
#include "tdoped/learning/simulated_shots.h"
#include "tdoped/learning/simulator.h"

namespace tdoped {
namespace {

/// The counts of one of a plan's circuits, read without fault. `components` are the state's.
Counts faultless_counts(const detail::DevicePlan& plan, int round, Index number, const State& state,
                        const std::vector<StateVector>& components, Shots shots, Rng& rng) {
  const bool is_paper = plan.strategy.method == Method::kPaper;
  const Start start =
      plan.strategy.calibrate ? detail::start_of(plan.circuits(round)[number]) : Start::kCopy;
  if (is_paper && start == Start::kCopy)
    return detail::sample_after(plan.measurement(round, number), frame_of(state), components, shots,
                                rng);
  return simulated_source(state, rng.bits(), {is_paper ? Sampler::kShots : Sampler::kMultinomial})
      ->measure_circuit(plan.circuit(round, number), start, shots);
}

}  // namespace

std::vector<std::string> DeviceFolder::simulate_counts(const State& state, Shots shots,
                                                       double readout_error, std::uint64_t seed) {
  if (modes_of(state) != modes()) {
    throw InputError(
        fmt::format("the plan has {} modes, and the state {}", modes(), modes_of(state)));
  }
  detail::require_countable(shots, "take fewer --shots");
  const detail::FileLock lock = detail::lock_on(folder_);
  reread_rounds();
  std::vector<StateVector> components;
  std::vector<std::string> written;
  for (int round = 1; round <= rounds_planned(); ++round) {
    const std::vector<std::string> names = circuits(round);
    const bool is_local = plan_->fidelity || (round == 1 && settings() == FirstSettings::kLocal);
    const double gate_error = is_local ? 0 : plan_->gate_error;
    std::unique_ptr<MeasurementSource> shared;  // So that a density matrix is made once.
    for (Index i = 0; i < std::ssize(names); ++i) {
      if (files_->has(names[i])) continue;
      detail::check_interrupt();
      Rng rng(derive_seed(seed, names[i]));
      if (!shared && (is_local || gate_error > 0)) {
        shared = simulated_source(
            state, rng.bits(),
            {.sampler = modes() > 16 ? Sampler::kShots : Sampler::kAuto, .gate_error = gate_error});
      }
      if (!shared && components.empty()) components = core_components(state);
      Counts drawn = shared ? shared->measure_circuit(plan_->circuit(round, i),
                                                      detail::start_of(names[i]), shots)
                            : faultless_counts(*plan_, round, i, state, components, shots, rng);
      drawn = with_readout_flips(std::move(drawn), readout_error, rng);
      if (auto file = files_->write(
              names[i], drawn, {readout_error, error_bound_of(state), std::nullopt, gate_error}))
        written.push_back(std::move(*file));
    }
  }
  return written;
}

}  // namespace tdoped
