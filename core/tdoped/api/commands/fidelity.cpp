#include <fmt/format.h>

#include "tdoped/api/detail/advice.h"
#include "tdoped/api/detail/measuring.h"

namespace tdoped::api {
namespace {

std::string kind_of_interval(const Fidelity& result, const FidelityPlan& plan) {
  if (plan.method == FidelityMethod::kDrawnBases) return "asymptotic, in the number of circuits";
  if (!result.is_proved) return "asymptotic, in the number of calibration shots";
  return result.sampler == "normal-limit" ? "proved for real shots, which this sampler approximates"
                                          : "proved";
}

Fidelity described(const FidelityEstimate& estimate, const FidelityPlan& plan, double epsilon,
                   const MeasurementSource& source, const Effort& effort) {
  Fidelity result{{}, estimate, effort, source.sampler()};
  result.is_lower_bound = plan.method == FidelityMethod::kWitness;
  result.assumes = assumptions(source, plan.calibrations > 0, std::nullopt);
  if (!estimate.is_refuted) result.assumes += ". The interval is " + kind_of_interval(result, plan);
  if (estimate.is_refuted) {
    result.status = Status::kFailed;
    result.warnings.emplace_back(
        "the estimate is far over 1, so the read-out errors are overstated or have drifted, and no "
        "interval holds");
  } else if (estimate.half_width > epsilon) {
    result.warnings.push_back(
        fmt::format("the half-width is {:.2g}, not {:g}; take more shots, or plan in a new folder "
                    "for a smaller "
                    "--epsilon",
                    estimate.half_width, epsilon));
  }
  return result;
}

Fidelity from_folder(const Path& path, const FidelityOptions& options, Inputs& inputs) {
  const DeviceFolder& folder = inputs.measured_folder(path, *options.readout_error);
  const LearningGoal goal = Aim{.calibrate = options.calibrate,
                                .epsilon = options.epsilon.given(),
                                .delta = options.delta}
                                .goal_of(folder, path);
  const std::optional<FidelityPlan>& plan = folder.fidelity_plan();
  if (plan && options.target.given()) {
    const CompressedState target = inputs.target(*options.target);
    if (target.modes() != folder.modes() || trace_distance(target, plan->target) > 1e-5) {
      throw InputError(fmt::format("{}: the plan is for another target than {}; use a new folder",
                                   path.string(), (*options.target).string()));
    }
  }
  const FidelityEstimate estimate = folder.fidelity(goal.delta, inputs.memory);
  return described(estimate, plan.value(), goal.epsilon, folder, folder.effort(1));
}

Fidelity from_simulator(const Operand& operand, const FidelityOptions& options, Inputs& inputs) {
  const std::uint64_t seed = *options.common.seed;
  Rng rng(derive_seed(seed, "bases"));
  const FidelityGoal goal{*options.epsilon, *options.delta, *options.calibrate,
                          *options.lower_bound, std::min(*options.readout_error, 0.45)};
  const State state = inputs.state(operand);
  FidelityPlan plan =
      plan_fidelity(inputs.target(required(options.target)), goal, rng, inputs.memory);
  plan.shots = options.shots.given().value_or(plan.shots);
  const bool by_strings = plan.method == FidelityMethod::kWitness;
  if (!by_strings && *options.sampler == Sampler::kNormalLimit)
    throw InputError("the normal-limit sampler is only for --lower-bound");
  const Sampler sampler =
      by_strings ? sampler_for_strings(*options.sampler, state, goal.calibrate) : *options.sampler;
  const auto source =
      simulated_source(state, seed, {sampler, *options.readout_error, inputs.memory});
  Apparatus apparatus(*source);
  if (goal.calibrate)
    apparatus.calibrate(to_shots(static_cast<double>(plan.shots) * plan.calibrations));
  const FidelityEstimate estimate = estimate_fidelity(apparatus, plan, goal.delta, inputs.memory);
  Fidelity result = described(estimate, plan, goal.epsilon, *source, apparatus.effort());
  result.true_fidelity = exact_fidelity(state, plan.target, inputs.memory);
  return result;
}

Fidelity compute_fidelity(const FidelityOptions& options, Call& call) {
  const Operand& source = call.operands[0];
  const auto* device = held_in<detail::DeviceOfTexts>(source);
  const bool is_counted = device != nullptr || source.is_folder();
  call.idle(is_counted, kAlreadyCounted, options.shots, options.sampler, options.input.max_core,
            options.input.encoding);
  call.idle(source.is_folder(), kAlreadyCounted, options.lower_bound);
  const StateOptions& input = options.input;
  call.idle(is_counted, kAlreadyCounted, input.depolarising, input.dephasing, input.damping,
            input.apply_layout);
  const StateOptions of_counts{.tolerance = input.tolerance, .bit_order = input.bit_order};
  if (device == nullptr) {
    refuse_without_a_device(options.folder, options.prepare);
    return with_inputs(call, is_counted ? of_counts : input, [&](Inputs& inputs) {
      return source.is_folder() ? from_folder(source.path(), options, inputs)
                                : from_simulator(source, options, inputs);
    });
  }
  const PlanOptions plan{.target = required(options.target),
                         .lower_bound = options.lower_bound,
                         .calibrate = options.calibrate,
                         .prepare = options.prepare.given(),
                         .epsilon = options.epsilon.given(),
                         .delta = options.delta,
                         .readout_error = options.readout_error,
                         .bit_order = options.input.bit_order,
                         .common = options.common};
  return on_device(*device, required(options.folder), plan, call, [&] {
    return with_inputs(call, of_counts, [&](Inputs& inputs) {
      return from_folder(*options.folder, options, inputs);
    });
  });
}

void report_fidelity(const Fidelity& result, const FidelityOptions&, const Call&, Report& report) {
  report.put("fidelity", result.fidelity,
             result.is_lower_bound ? " (it estimates a lower bound)" : "");
  report.keys["lower_bound"] = result.is_lower_bound;
  report.put("interval", std::vector{result.low, result.high});
  report.put("proved", result.is_proved);
  put_effort(result.copies, result.effort, report);
  report.put("sampler", result.sampler);
  if (result.true_fidelity) report.put("true_fidelity", *result.true_fidelity);
  report.put("assumes", result.assumes);
}

const Definition kFidelityCommand{
    {.name = "fidelity",
     .operands = "STATE|DIR",
     .summary = "Estimate the fidelity with a pure target, from one-qubit bases alone",
     .details =
         "A DIR holds a device's counts (see 'plan --target'); a STATE is measured by a simulator. "
         "The\ninterval has confidence 1 - delta. The target has up to 12 qubits, or is Gaussian: "
         "then the\nestimate is of a lower bound.",
     .example = "tdoped fidelity examples/doped.qasm --depolarising 0.002 --target "
                "examples/doped.qasm"},
    compute_fidelity,
    report_fidelity};

}  // namespace

Fidelity fidelity(const Operand& source, const FidelityOptions& options) {
  return kFidelityCommand({source}, options);
}

Command fidelity_command() { return kFidelityCommand.command(); }

}  // namespace tdoped::api
