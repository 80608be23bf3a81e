#include "tdoped/api/detail/advice.h"

#include <fmt/format.h>

namespace tdoped::api {
namespace {

bool is_a_device(const MeasurementSource& source) { return source.sampler() == "device"; }

std::string of_the_gates(const MeasurementSource& source, const std::optional<GateNeeds>& gates) {
  if (!gates) return "faultless one-qubit gates after the preparation";
  if (const double error = source.known_errors().gate; error > 0) {
    return fmt::format(
        "that after the preparation one-qubit gates are faultless and each cx errs by at most "
        "{:g}{}",
        error, gates->are_shared ? ", and alike in all circuits of a round" : "");
  }
  return "faultless gates after the preparation";
}

/// A simulator's gates are known to be faultless.
std::string how_good_gates_must_be(const MeasurementSource& source,
                                   const std::optional<GateNeeds>& gates) {
  if (!is_a_device(source) || source.known_errors().gate > 0 || !gates || gates->cx_gates == 0)
    return "";
  return fmt::format(
      ". It rests on {} cx, and so means little unless each errs by well under {:.2g}%; "
      "--gate-error allows for them",
      gates->cx_gates, 100 * gates->doubling_error);
}

std::string way_to_the_fidelity(const MeasurementSource& source) {
  return fmt::format(
      "The fidelity with the ideal circuit, or with a pure fit, needs no two-qubit gate: run {}",
      is_a_device(source) ? "'tdoped plan NEW --target TARGET --prepare PREP.qasm --calibrate' and "
                            "then 'tdoped fidelity NEW'"
                          : "'tdoped fidelity STATE --target TARGET'");
}

std::string cause_without_gates(const LearnedState& learned, const LearningGoal& goal,
                                const Strategy& strategy, const MeasurementSource& source) {
  const double state_error = source.known_errors().state;
  if (learned.suggested_nullity > goal.nullity) {
    return fmt::format("the state is not {}-compressible: the data suggest nullity {}",
                       goal.nullity, learned.suggested_nullity);
  }
  if (state_error >= 1 || (learned.distance_bound >= 1 && learned.gate_allowance > 0))
    return "no bound holds";
  if (state_error > goal.epsilon / 2)
    return fmt::format("the input's own error bound, {:.3g}, is part of the bound", state_error);
  if (strategy.method == Method::kLikelihood) {
    const bool may_misread = is_a_device(source) && !strategy.calibrate;
    return fmt::format("it may need {}{}a larger nullity, or --method paper --mixed",
                       may_misread && !learned.has_stalled ? "more rounds, " : "",
                       may_misread ? "a plan with --calibrate, " : "");
  }
  return !goal.mixed && learned.core_error > goal.epsilon
             ? "the core may be mixed (try --mixed), or need more shots"
             : "more shots may help";
}

std::string cause_of_failure(const LearnedState& learned, const LearningGoal& goal,
                             const Strategy& strategy, const MeasurementSource& source) {
  const KnownErrors errors = source.known_errors();
  const bool may_be_noisy = learned.cx_gates > 0 && errors.state <= goal.epsilon / 2;
  if (may_be_noisy && learned.gate_allowance > goal.epsilon / 2) {
    return fmt::format(
        "gate noise in {} cx alone adds {:.2g} to the bound{}. {}", learned.cx_gates,
        learned.gate_allowance,
        learned.gate_allowance >= goal.epsilon ? ", so more shots would not help" : "",
        way_to_the_fidelity(source));
  }
  if (may_be_noisy && learned.looks_noisy) {
    return fmt::format(
        "more shots no longer help, and gate noise is a likely cause: {:.2g}% of the shots fail a "
        "test of {} cx, which is more than too small a core could explain.{} {}",
        100 * learned.leak_rate, learned.cx_gates,
        is_a_device(source) && !strategy.calibrate && errors.readout == 0
            ? " Misread bits are another, which --calibrate covers."
            : "",
        way_to_the_fidelity(source));
  }
  std::string cause = cause_without_gates(learned, goal, strategy, source);
  if (!may_be_noisy) return cause;
  return fmt::format(
      "{}{}. But gate noise, in the preparation or the {} cx after it, is a likely "
      "cause too. {}",
      learned.has_stalled ? "more shots no longer help, and " : "", cause, learned.cx_gates,
      way_to_the_fidelity(source));
}

}  // namespace

std::string assumptions(const MeasurementSource& source, bool calibrated,
                        const std::optional<GateNeeds>& gates) {
  const double flips = source.known_errors().readout;
  std::string readout = "faultless read-out";
  if (flips > 0) readout = fmt::format("flips of exactly {:g}", flips);
  if (calibrated) {
    readout =
        "that each qubit is misread on its own, at rates that do not drift; calibration prepares "
        "its 0s and 1s exactly";
  }
  return fmt::format("independent copies, {}, and {}{}", of_the_gates(source, gates), readout,
                     how_good_gates_must_be(source, gates));
}

std::string failure_to_certify(const LearnedState& learned, const LearningGoal& goal,
                               const Strategy& strategy, const MeasurementSource& source) {
  return fmt::format("not certified to {:g}; {}", goal.epsilon,
                     cause_of_failure(learned, goal, strategy, source));
}

}  // namespace tdoped::api
