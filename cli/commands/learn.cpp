#include <fmt/core.h>

#include "commands.h"
#include "inputs.h"
#include "outputs.h"

#include "tdoped/io/device_folder.h"

namespace tdoped::cli {
namespace {

void put_learned(Output& output, const LearnedState& learned, const LearningGoal& goal,
                 const MeasurementSource& source, bool misread) {
  output.put("copies", learned.copies);
  output.put("theorem_copies", count_json(goal.theorem_copies(source.modes())));
  output.put("sampler", source.sampler());
  output.put("distance_bound", learned.distance_bound);
  output.put("certified", learned.distance_bound <= goal.epsilon);
  output.put("suggested_nullity", learned.suggested_nullity);
  output.put("leak_rate", learned.leak_rate);
  if (learned.distance_bound <= goal.epsilon) return;
  std::string cause = "more shots may help";
  if (learned.suggested_nullity > goal.nullity) {
    cause = fmt::format("the state is not {}-compressible: the data suggest nullity {}",
                        goal.nullity, learned.suggested_nullity);
  } else if (!goal.mixed && learned.core_error > goal.epsilon) {
    cause = "the core may be mixed (try --mixed), or need more shots";
  }
  if (misread) cause += "; read-out errors count against the state";
  output.warnings.push_back(fmt::format("not certified to {:g}; {}", goal.epsilon, cause));
}

Output learn_state(const Arguments& arguments) {
  check_output_names(arguments);
  const std::string path = arguments.operands()[0];
  LearningGoal goal{.epsilon = arguments.fraction("epsilon"),
                    .delta = arguments.fraction("delta"),
                    .mixed = arguments.has("mixed")};
  const bool from_device = std::filesystem::is_directory(path);
  Output output;
  LearnedState learned;
  if (from_device) {
    DeviceFolder folder(path, arguments.bit_order());
    goal.nullity = folder.nullity();
    if (arguments.has("nullity") && arguments.integer("nullity", 0) != goal.nullity) {
      throw InputError(fmt::format("{}: the plan is for nullity {}", path, goal.nullity));
    }
    learned = folder.learn(goal.mixed, goal.delta);
    put_learned(output, learned, goal, folder, true);
  } else {
    goal.nullity = arguments.integer("nullity", 0);
    const State state = load_state(arguments, path);
    const auto source = load_simulator(arguments, state);
    learned = (arguments.text("budget") == "theorem" ? learn_with_theorem_budget : learn_certified)(
        *source, goal);
    put_learned(output, learned, goal, *source, arguments.number("readout-error", 0, 1) > 0);
    output.put("true_distance", trace_distance(learned.state, state, arguments.memory()));
  }
  // A folder's data are what they are: only an epsilon that was asked for can be missed.
  if (learned.distance_bound > goal.epsilon && (!from_device || arguments.has("epsilon")))
    output.status = 1;
  save_plot_later(output, arguments, spectrum_figure(spectrum_of(learned.state), "Learned state"));
  std::visit([&](auto& state) { state.error_bound = learned.distance_bound; }, learned.state);
  save_state_later(output, arguments, std::move(learned.state));
  return output;
}

}  // namespace

Command learn_command() {
  return {
      .name = "learn",
      .operands = "STATE|DIR",
      .summary = "Learn a state from single-copy measurements, with a certificate",
      .details =
          "A STATE is measured by a simulator; a DIR holds a device's counts (see 'plan'). The "
          "distance\nbound comes from the data alone. The exit status is 1 if it misses epsilon.",
      .options = Options{{"nullity", "T", "", "the size of the core"},
                         {"epsilon", "E", "0.1", "the trace distance to reach"},
                         delta_option(),
                         {"budget", "certified|theorem", "certified",
                          "stop when the bound is met, or spend the paper's count"},
                         {"mixed", "", "", "Algorithm 3, which returns a mixed state"},
                         state_output_option(),
                         plot_option()} +
                 simulator_options() + state_options(),
      .example = "tdoped learn examples/doped.qasm --nullity 4 --epsilon 0.1 -o learned.npz",
      .run = learn_state};
}

}  // namespace tdoped::cli
