#include "tdoped/api/detail/measuring.h"

#include <fmt/format.h>

namespace tdoped::api {

LearningGoal Aim::goal_of(const DeviceFolder& folder, const Path& path) const {
  const auto refuse = [&](const std::string& what) {
    throw InputError(fmt::format("{}: the plan {}", path.string(), what));
  };
  const Strategy& planned = folder.strategy();
  if (*nullity == kAutoNullity ? !planned.find_nullity
                               : nullity.given() && *nullity != folder.nullity())
    refuse(fmt::format("is for nullity {}", folder.nullity()));
  if (method.given() && *method != planned.method)
    refuse(planned.method == Method::kPaper ? "is for --method paper"
                                            : "is for --method likelihood");
  if (settings.given() && *settings != folder.settings())
    refuse(*settings == FirstSettings::kLocal ? "has no local settings"
                                              : "is for --settings local");
  if (*calibrate && !planned.calibrate) refuse("has no calibration; start one with --calibrate");
  return {folder.nullity(), epsilon.given().value_or(folder.goal().epsilon),
          delta.given().value_or(folder.goal().delta)};
}

std::vector<std::string> run_rounds(const detail::DeviceOfTexts& device, const Path& folder,
                                    const PlanOptions& first, const Call& call) {
  const PlanOptions later{.flat = first.flat,
                          .epsilon = first.epsilon,
                          .delta = first.delta,
                          .readout_error = first.readout_error,
                          .gate_error = first.gate_error,
                          .bit_order = first.bit_order};
  std::vector<std::string> warnings;
  for (bool is_first = true;; is_first = false) {
    Plan round;
    call.within_limits([&] { round = next_round(folder, is_first ? first : later, call); });
    if (is_first && !round.circuits.empty()) warnings = round.warnings;
    const bool has_run = detail::run_missing(folder, round.circuits, round.shots, *first.bit_order,
                                             device, warnings);
    if (round.has_target || (!has_run && !is_first)) return warnings;
  }
}

Sampler sampler_for_strings(Sampler given, const State& state, bool calibrates) {
  constexpr int kMostExactModes = 12;
  constexpr int kMostCoreOfMoments = 10;
  const bool is_exact =
      modes_of(state) <= kMostExactModes || calibrates || core_modes_of(state) > kMostCoreOfMoments;
  return given != Sampler::kAuto || is_exact ? given : Sampler::kNormalLimit;
}

void put_effort(Shots copies, const Effort& effort, Report& report) {
  report.put("copies", copies);
  report.put("circuits", effort.circuits);
  if (effort.calibration_shots > 0) report.put("calibration_shots", effort.calibration_shots);
}

void put_cost(const Measured& result, Report& report) {
  put_effort(result.copies, result.effort, report);
  const double count = result.theorem_copies;  // Rounded up, if it fits in 64 bits.
  report.put("theorem_copies", count < 0x1p63 ? Json(to_shots(count)) : Json(count));
  report.put("sampler", result.sampler);
  if (result.cx_gates > 0) report.put("cx_gates", result.cx_gates);
}

}  // namespace tdoped::api
