#include <fmt/format.h>

#include "tdoped/api/detail/advice.h"
#include "tdoped/api/detail/measuring.h"
#include "tdoped/api/detail/spectra.h"

namespace tdoped::api {
namespace {

/// Tomography holds several tables with an entry for each basis and outcome, and the fit two.
void require_room_to_learn(int modes, int nullity, const Strategy& strategy,
                           const MemoryLimit& memory) {
  if (strategy.method == Method::kPaper) {
    memory.require(64 * std::pow(6, nullity), fmt::format("tomography at nullity {}", nullity));
  } else {
    memory.require(vector_bytes(modes, 2 * modes + 1), fmt::format("a fit of {} modes", modes));
  }
}

class Learner {
 public:
  Learner(const LearnOptions& options, Call& call, Inputs& inputs)
      : options_(options), call_(call), inputs_(inputs) {}

  Learning from_folder(const Path& path) {
    DeviceFolder& folder =
        inputs_.measured_folder(path, *options_.readout_error, options_.gate_error.given());
    LearningGoal goal = aim_.goal_of(folder, path);
    goal.mixed = *options_.mixed;
    require_room_to_learn(folder.modes(), folder.nullity(), folder.strategy(), inputs_.memory);
    folder.check_first_round(folder.nullity());
    LearnedState learned = folder.learn(goal.mixed, goal.delta);
    return judged(std::move(learned), goal, folder.strategy(), folder,
                  folder.effort(folder.rounds_to_learn_from()));
  }

  Learning from_simulator(const Operand& operand) {
    const Strategy strategy = aim_.strategy();
    LearningGoal goal = aim_.goal();
    goal.mixed = *options_.mixed;
    const bool by_theorem = *options_.budget == Budget::kTheorem;
    const bool fits = strategy.method == Method::kLikelihood;
    if (by_theorem && (strategy.find_nullity || fits))
      throw InputError("--budget theorem is for the paper's method, with a given nullity");
    const MemoryLimit& memory = inputs_.memory;
    const State state = inputs_.encoded_state(operand).state;
    strategy.validate(goal, modes_of(state));
    require_room_to_learn(modes_of(state), goal.nullity, strategy, memory);
    if (std::holds_alternative<MixedState>(state))
      memory.require(vector_bytes(2 * core_modes_of(state), 8), "the distance to a mixed state");

    const Sampler sampler =
        fits && *options_.sampler == Sampler::kAuto ? Sampler::kMultinomial : *options_.sampler;
    const auto source = simulated_source(
        state, *options_.common.seed,
        {sampler, *options_.readout_error, memory, std::nullopt, *options_.gate_error});
    Apparatus apparatus(*source);
    if (by_theorem && strategy.calibrate) apparatus.calibrate_for(goal);
    LearnedState learned = by_theorem ? learn_with_theorem_budget(apparatus, goal)
                                      : learn_with(apparatus, goal, strategy);
    Learning result = judged(std::move(learned), goal, strategy, *source, apparatus.effort());
    result.true_distance = trace_distance(result.state->state, state, memory);
    return result;
  }

 private:
  Learning judged(LearnedState learned, LearningGoal goal, const Strategy& strategy,
                  const MeasurementSource& source, const Effort& effort) {
    goal.nullity = core_modes_of(learned.state);
    Figure figure = spectrum_figure(spectrum_of(learned.state), "Learned state");
    call_.keep(options_.plot, figure);
    const GateNeeds gates{learned.cx_gates, learned.distance_bound / std::max(1, learned.cx_gates),
                          strategy.method == Method::kPaper};
    Measured cost{{},
                  learned.copies,
                  effort,
                  goal.theorem_copies(source.modes()),
                  source.sampler(),
                  assumptions(source, strategy.calibrate, gates),
                  learned.cx_gates};
    const bool certified = learned.distance_bound <= goal.epsilon;
    if (!certified) {
      cost.warnings.push_back(failure_to_certify(learned, goal, strategy, source));
      cost.status = Status::kFailed;
    }
    // Either of the paper's two rounds may raise the suggested nullity, with probability delta.
    const double confidence =
        std::max(0.0, 1 - (strategy.method == Method::kPaper ? 2 : 1) * goal.delta);
    std::visit([&](auto& state) { state.error_bound = learned.distance_bound; }, learned.state);
    return {
        std::move(cost), call_.keep(options_.output, std::move(learned.state), inputs_.encoding()),
        goal.nullity,    learned.distance_bound,
        certified,       learned.suggested_nullity,
        confidence,      learned.leak_rate,
        std::nullopt,    std::move(figure)};
  }

  const LearnOptions& options_;
  Call& call_;
  Inputs& inputs_;
  Aim aim_ = Aim::of(options_);
};

Learning compute_learn(const LearnOptions& options, Call& call) {
  const Operand& source = call.operands[0];
  const auto* device = held_in<detail::DeviceOfTexts>(source);
  const bool is_counted = device != nullptr || source.is_folder();
  note_idle_options(options, is_counted, call);
  call.idle(is_counted, kAlreadyCounted, options.budget);
  const auto learned_from = [&](const Operand& operand) {
    return with_inputs(call, options.input, [&](Inputs& inputs) {
      Learner learner(options, call, inputs);
      return operand.is_folder() ? learner.from_folder(operand.path())
                                 : learner.from_simulator(operand);
    });
  };
  if (device == nullptr) {
    refuse_without_a_device(options.folder, options.modes, options.prepare, options.flat);
    return learned_from(source);
  }
  const Path folder = required(options.folder);
  if (!options.modes.given() && !options.prepare.given())
    throw InputError("a device needs --modes, or --prepare");
  // What the learner would refuse, before any shot is paid for.
  Aim::of(options).strategy().validate({.mixed = *options.mixed}, 1);
  const PlanOptions plan{.modes = options.modes.given(),
                         .nullity = options.nullity,
                         .method = options.method,
                         .calibrate = options.calibrate,
                         .prepare = options.prepare.given(),
                         .flat = *options.flat,
                         .epsilon = options.epsilon.given(),
                         .delta = options.delta,
                         .readout_error = options.readout_error,
                         .gate_error = options.gate_error,
                         .bit_order = options.input.bit_order};
  return on_device(*device, folder, plan, call, [&] { return learned_from(folder); });
}

void report_learn(const Learning& result, const LearnOptions&, const Call&, Report& report) {
  put_cost(result, report);
  report.put("nullity", result.nullity);
  report.put("distance_bound", result.distance_bound);
  report.put("certified", result.certified);
  report.put("suggested_nullity", result.suggested_nullity,
             result.suggested_nullity > 0 ? fmt::format(" or more, with confidence {:g}",
                                                        result.suggested_nullity_confidence)
                                          : " (none is ruled out)");
  report.keys["suggested_nullity_confidence"] = result.suggested_nullity_confidence;
  report.put("leak_rate", result.leak_rate);
  if (result.true_distance) report.put("true_distance", *result.true_distance);
  report.put("assumes", result.assumes);
}

const Definition kLearnCommand{
    {.name = "learn",
     .operands = "STATE|DIR",
     .summary = "Learn a state from single-copy measurements, with a certificate",
     .details =
         "A STATE is measured by a simulator; a DIR holds a device's counts (see 'plan'). The "
         "distance\nbound comes from the data, and covers the STATE's own error bound, "
         "--readout-error and\n--gate-error. The exit status is 1 if it misses epsilon.",
     .example =
         "tdoped learn examples/doped.qasm --method likelihood --nullity auto -o learned.npz"},
    compute_learn,
    report_learn};

}  // namespace

Learning learn(const Operand& source, const LearnOptions& options) {
  return kLearnCommand({source}, options);
}

Command learn_command() { return kLearnCommand.command(); }

}  // namespace tdoped::api
