#include "tdoped/learning/fidelity.h"

#include <algorithm>

#include <fmt/format.h>

#include "tdoped/base/errors.h"
#include "tdoped/learning/local/fidelity_methods.h"

namespace tdoped {
namespace {

constexpr int kMostQubitsForAllBases = 5;

void require_room_for(const FidelityPlan& plan, const MemoryLimit& memory) {
  const int qubits = plan.target.modes();
  const bool has_tables = plan.method != FidelityMethod::kWitness;
  memory.require(has_tables ? vector_bytes(2 * qubits, 2.5) : frame_bytes(qubits, 3),
                 fmt::format("the fidelity of {} qubits", qubits));
}

}  // namespace

// Maurer and Pontil (arXiv:0907.3740), Theorem 11, on each side. The shots of a circuit that has a
// share s of them all are scaled by 1 / s, so that the mean of all is the sum of the means.
double detail::proved_radius(const std::vector<CircuitMean>& circuits, double delta) {
  double total = 0;
  double sum = 0;
  double squares = 0;
  double low = HUGE_VAL;
  double high = -HUGE_VAL;
  for (const CircuitMean& circuit : circuits) {
    const auto shots = static_cast<double>(circuit.shots);
    total += shots;
    sum += circuit.mean;
    squares += (circuit.variance + circuit.mean * circuit.mean) / shots;
    low = std::min(low, circuit.low / shots);
    high = std::max(high, circuit.high / shots);
  }
  if (total < 2) return HUGE_VAL;
  const double log_term = std::log(4 / delta) * total / (total - 1);
  return std::sqrt(2 * log_term * std::max(0.0, squares - sum * sum / total)) +
         7 * log_term * (high - low) / 3;
}

Shots detail::shots_for(double squared, double linear, double epsilon) {
  const double root = std::sqrt(squared) + std::sqrt(squared + 4 * linear * epsilon);
  return to_shots(std::max(2.0, std::pow(root / (2 * epsilon), 2)));
}

FidelityPlan plan_fidelity(CompressedState target, const FidelityGoal& goal, Rng& rng,
                           const MemoryLimit& memory) {
  if (!(goal.epsilon > 0 && goal.epsilon <= 1 && goal.delta > 0 && goal.delta <= 1))
    throw InputError("epsilon and delta must be in (0, 1]");
  const int qubits = target.modes();
  if (qubits < 1) throw InputError("a target needs one qubit or more");
  FidelityPlan plan{std::move(target)};
  if (qubits > kMostQubitsForAllBases) plan.method = FidelityMethod::kDrawnBases;
  if (goal.by_witness || qubits > kMaxFidelityQubits) plan.method = FidelityMethod::kWitness;
  require_room_for(plan, memory);
  if (plan.method != FidelityMethod::kWitness) {
    detail::design_direct(plan, goal, rng);
    return plan;
  }
  plan.target.shrink(1e-6);
  if (const int nullity = plan.target.core.modes(); nullity > 0) {
    if (qubits <= kMaxFidelityQubits)
      throw InputError(
          fmt::format("the lower bound needs a Gaussian target, and this one has "
                      "nullity {}; leave out --lower-bound",
                      nullity));
    throw LimitError(fmt::format(
        "a target of over {} qubits must be Gaussian, and this one has {} qubits and nullity {}",
        kMaxFidelityQubits, qubits, nullity));
  }
  detail::design_witness(plan, goal);
  return plan;
}

FidelityEstimate estimate_fidelity(MeasurementSource& source, const FidelityPlan& plan,
                                   double delta, const MemoryLimit& memory) {
  if (!(delta > 0 && delta <= 1)) throw InputError("delta must be in (0, 1]");
  if (source.modes() != plan.target.modes()) {
    throw InputError(fmt::format("the state has {} qubits, and the target {}", source.modes(),
                                 plan.target.modes()));
  }
  require_room_for(plan, memory);
  FidelityEstimate result = plan.method == FidelityMethod::kWitness
                                ? detail::witness_estimate(source, plan, delta)
                                : detail::direct_estimate(source, plan, delta);
  // A fidelity moves by no more than the trace distance that either state does.
  const double slack = source.known_errors().state + plan.target.error_bound;
  if (result.fidelity > 1 + 2 * result.half_width) return {1, 0, 1, false, 1, result.copies, true};
  result.fidelity = std::clamp(result.fidelity, 0.0, 1.0);
  result.half_width = std::min(1.0, result.half_width + slack);
  result.low = std::max(0.0, result.fidelity - result.half_width);
  result.high = std::clamp(result.high + slack, result.fidelity, 1.0);
  return result;
}

}  // namespace tdoped
