#include "tdoped/device/strategy.h"

#include <map>

#include <fmt/format.h>

#include "tdoped/base/errors.h"
#include "tdoped/device/rounds.h"
#include "tdoped/learning/apparatus.h"

namespace tdoped {
namespace {

/// The rounds of a device, with the source as the device. A retry is cheap, so it takes few spare
/// shots.
LearnedState learn_in_rounds(MeasurementSource& source, detail::DevicePlan plan) {
  std::map<std::string, Counts> counts;
  const auto data = [&] {
    return detail::DeviceData(
        plan, [&](const std::string& name) { return counts.at(name); }, source.known_errors());
  };
  plan.caution = 0.3;
  for (auto next = detail::next_round(data()); next; next = detail::next_round(data())) {
    plan.rounds.push_back(*next);
    plan.rounds.back().cx = source.known_errors().gate > 0
                                ? plan.count_cx_gates(plan.last_round(), true)
                                : detail::CxGates();
    const std::vector<std::string> names = plan.circuits(plan.last_round());
    for (Index i = 0; i < std::ssize(names); ++i) {
      counts[names[i]] = source.measure_circuit(plan.circuit(plan.last_round(), i),
                                                detail::start_of(names[i]), next->shots);
    }
  }
  return detail::conclusion(data(), false, plan.goal.delta);
}

}  // namespace

void Strategy::validate(const LearningGoal& goal, int modes) const {
  if (method == Method::kLikelihood) {
    if (goal.mixed)
      throw InputError(
          "the likelihood method fits a pure state; for a mixed one use --method paper");
    if (modes > kMaxLikelihoodModes) {
      throw LimitError(fmt::format(
          "the likelihood method takes time 2^n, and handles at most {} modes, not {}; --method "
          "paper works at any size",
          kMaxLikelihoodModes, modes));
    }
    if (goal.nullity > kMaxCoreQubits && goal.nullity <= modes) {
      throw LimitError(
          fmt::format("the likelihood method handles a nullity of at most {}, not {}, as does "
                      "--method paper",
                      kMaxCoreQubits, goal.nullity));
    }
  }
  goal.validate(modes);
}

LearnedState learn_with(MeasurementSource& source, const LearningGoal& goal,
                        const Strategy& strategy) {
  strategy.validate(goal, source.modes());
  if (strategy.method == Method::kLikelihood)
    return learn_in_rounds(source, detail::DevicePlan::empty(source.modes(), goal, strategy));
  Apparatus apparatus(source);
  if (strategy.calibrate) apparatus.calibrate_for(goal);
  return detail::learn_on_schedule(apparatus, {goal, source.modes(), source.known_errors().state,
                                               strategy.find_nullity, strategy.calibrate});
}

}  // namespace tdoped
