#include "tdoped/learning/detail/stand_in.h"

#include "tdoped/learning/simulator.h"

namespace tdoped::detail {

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

Counts simulated_counts(const DevicePlan& plan, int round, Index number, const State& state,
                        const std::vector<StateVector>& components, Shots shots, Rng& rng) {
  const bool is_paper = plan.strategy.method == Method::kPaper;
  const Start start =
      plan.strategy.calibrate ? start_of(plan.circuits(round)[number]) : Start::kCopy;
  if (is_paper && start == Start::kCopy)
    return sample_after(plan.measurement(round, number), frame_of(state), components, shots, rng);
  return simulated_source(state, rng.bits(), {is_paper ? Sampler::kShots : Sampler::kMultinomial})
      ->measure_circuit(plan.circuit(round, number), start, shots);
}

}  // namespace tdoped::detail
