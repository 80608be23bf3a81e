#include "tdoped/commands/learning.h"

#include <fmt/core.h>

#include "tdoped/base/errors.h"

namespace tdoped::commands {
namespace {

int required(const std::optional<int>& value, const char* name) {
  if (!value) throw InputError(fmt::format("--{} is required; see --help", name));
  return *value;
}

std::unique_ptr<MeasurementSource> simulator(const State& state, const InputOptions& input,
                                             const MeasuringOptions& options) {
  return simulated_source(state, options.seed,
                          {options.sampler, options.readout_error, input.memory});
}

/// A device's first round is checked before anything is concluded from it.
DeviceFolder& device(Inputs& inputs, const Path& path, const MeasuringOptions& options) {
  DeviceFolder& folder = inputs.measured_folder(path, options.readout_error);
  folder.check_first_round(options.nullity.value_or(folder.nullity()));
  return folder;
}

std::string cause_of_failure(const Learning& result, const LearningGoal& goal, double state_error) {
  if (result.suggested_nullity > goal.nullity) {
    return fmt::format("the state is not {}-compressible: the data suggest nullity {}",
                       goal.nullity, result.suggested_nullity);
  }
  if (state_error > goal.epsilon / 2)
    return fmt::format("the input's own error bound, {:.3g}, is part of the bound", state_error);
  return !goal.mixed && result.core_error > goal.epsilon
             ? "the core may be mixed (try --mixed), or need more shots"
             : "more shots may help";
}

Learning judged(LearnedState learned, const LearningGoal& goal, const MeasurementSource& source) {
  Learning result{{}, std::move(learned), goal.theorem_copies(source.modes()), source.sampler()};
  result.certified = result.distance_bound <= goal.epsilon;
  result.figure = spectrum_figure(spectrum_of(result.state), "Learned state");
  std::visit([&](auto& state) { state.error_bound = result.distance_bound; }, result.state);
  if (result.certified) return result;
  result.warnings.push_back(
      fmt::format("not certified to {:g}; {}", goal.epsilon,
                  cause_of_failure(result, goal, source.known_errors().state)));
  result.status = Status::kFailed;
  return result;
}

TestResult tested(MeasurementSource& source, const TestingGoal& goal, const TestOptions& options) {
  const int modes = source.modes();
  goal.validate(modes);
  if (options.shots)
    return test_with_copies(source, goal, static_cast<double>(*options.shots) * (2 * modes - 1));
  return options.theorem_budget ? test_by_threshold(source, goal, goal.theorem_copies(modes))
                                : test_certified(source, goal);
}

}  // namespace

Learning learn(const Operand& state_or_folder, const InputOptions& input,
               const LearnOptions& options) {
  LearningGoal goal{.delta = options.delta, .mixed = options.mixed};
  goal.epsilon = options.epsilon.value_or(goal.epsilon);
  return with_inputs(input, [&](Inputs& inputs) {
    if (std::filesystem::is_directory(state_or_folder)) {
      DeviceFolder& folder = device(inputs, state_or_folder, options);
      goal.nullity = folder.nullity();
      if (options.nullity.value_or(goal.nullity) != goal.nullity) {
        throw InputError(
            fmt::format("{}: the plan is for nullity {}", state_or_folder.string(), goal.nullity));
      }
      Learning result = judged(folder.learn(goal.mixed, goal.delta), goal, folder);
      if (!options.epsilon) result.status = Status::kDone;
      return result;
    }
    goal.nullity = required(options.nullity, "nullity");
    const State state = inputs.encoded_state(state_or_folder).state;
    const auto source = simulator(state, input, options);
    const auto learner = options.theorem_budget ? learn_with_theorem_budget : learn_certified;
    Learning result = judged(learner(*source, goal), goal, *source);
    result.true_distance = trace_distance(result.state, state, input.memory);
    return result;
  });
}

Testing test(const Operand& state_or_folder, const InputOptions& input,
             const TestOptions& options) {
  TestingGoal goal{.close = options.close, .far = options.far, .delta = options.delta};
  const auto finished = [&](const TestResult& result, const MeasurementSource& source) {
    return Testing{{}, result, goal.theorem_copies(source.modes()), source.sampler()};
  };
  return with_inputs(input, [&](Inputs& inputs) {
    if (std::filesystem::is_directory(state_or_folder)) {
      DeviceFolder& folder = device(inputs, state_or_folder, options);
      goal.nullity = options.nullity.value_or(folder.nullity());
      return finished(test_with_copies(folder, goal, 1), folder);
    }
    goal.nullity = required(options.nullity, "nullity");
    const auto source = simulator(inputs.encoded_state(state_or_folder).state, input, options);
    return finished(tested(*source, goal, options), *source);
  });
}

Plan plan(const Path& folder, const InputOptions& input, const PlanOptions& options) {
  const int round = options.modes || options.nullity || options.prepare ? 1 : 2;
  return with_inputs(input, [&](Inputs& inputs) {
    if (round == 1) {
      std::optional<QubitCircuit> preparation;
      if (options.prepare) preparation = inputs.circuit(*options.prepare);
      const int modes =
          preparation && !options.modes ? preparation->qubits : required(options.modes, "modes");
      DeviceFolder::plan_first_round(folder, modes, required(options.nullity, "nullity"),
                                     preparation, options.flat);
    }
    DeviceFolder& device = inputs.folder(folder);
    if (round == 2) {
      if (options.flat) device.make_flat();
      device.plan_second_round();
      device.check_first_round(device.nullity());
    }
    Plan result{{},
                round,
                device.circuits(round),
                device.advised_shots(round, options.epsilon, options.delta)};
    for (std::string& name : result.circuits) name += ".qasm";
    return result;
  });
}

Measurement measure(const Path& folder, const Operand& state, const InputOptions& input,
                    const ShotOptions& options) {
  return with_inputs(input, [&](Inputs& inputs) {
    DeviceFolder& device = inputs.folder(folder);
    const auto [held, encoding] = inputs.encoded_state(state);
    Measurement result{
        {},
        device.rounds_planned(),
        device.simulate_counts(held, options.shots, options.readout_error, options.seed)};
    if (!encoding.is_as_written()) {
      result.warnings.push_back(state.string() +
                                ": the device holds the modes of its encoding, not its qubits");
    }
    if (result.files.empty()) {
      result.warnings.emplace_back(
          "every circuit has counts already, and they are left as they are");
    }
    return result;
  });
}

}  // namespace tdoped::commands
