#include "commands.h"
#include "inputs.h"
#include "outputs.h"

#include "tdoped/io/device_folder.h"
#include "tdoped/learning/tester.h"

namespace tdoped::cli {
namespace {

Output test(const Arguments& arguments) {
  const std::string path = arguments.operands()[0];
  TestingGoal goal{.close = arguments.number("close", 0, 1),
                   .far = arguments.fraction("far"),
                   .delta = arguments.fraction("delta")};
  std::unique_ptr<MeasurementSource> source;
  TestResult result{};
  if (std::filesystem::is_directory(path)) {
    auto folder = std::make_unique<DeviceFolder>(path, arguments.bit_order());
    goal.nullity = arguments.has("nullity") ? arguments.integer("nullity", 0) : folder->nullity();
    source = std::move(folder);
    result = test_with_copies(*source, goal, 1);
  } else {
    goal.nullity = arguments.integer("nullity", 0);
    source = load_simulator(arguments, load_state(arguments, path));
    goal.validate(source->modes());
    if (arguments.has("shots")) {
      result = test_with_copies(*source, goal,
                                static_cast<double>(arguments.shots()) * (2 * source->modes() - 1));
    } else if (arguments.text("budget") == "theorem") {
      result = test_by_threshold(*source, goal, goal.theorem_copies(source->modes()));
    } else {
      result = test_certified(*source, goal);
    }
  }
  Output output;
  output.put("verdict", std::array{"close", "far", "undecided"}[static_cast<int>(result.verdict)]);
  output.put("copies", result.copies);
  output.put("theorem_copies", count_json(goal.theorem_copies(source->modes())));
  output.put("sampler", source->sampler());
  output.put("distance_at_least", result.distance_lower);
  output.put("distance_at_most", result.distance_upper);
  return output;
}

}  // namespace

Command test_command() {
  return {
      .name = "test",
      .operands = "STATE|DIR",
      .summary = "Test whether a state is close to the t-compressible states, or far",
      .details =
          "'close' rules out a distance over B, and 'far' one under A. With too few shots the "
          "verdict is\n'undecided'. B must exceed sqrt((n - t) A). A DIR needs only its first "
          "round.",
      .options = Options{{"nullity", "T", "", "t; for a DIR, by default that of the plan"},
                         {"close", "A", "", "the distance that counts as close"},
                         {"far", "B", "", "the distance that counts as far"},
                         delta_option(),
                         {"budget", "certified|theorem", "certified",
                          "stop when the data decide, or spend the paper's count"},
                         {"shots", "N", "", "or take this many for each of the 2n - 1 settings"}} +
                 simulator_options() + state_options(),
      .example = "tdoped test examples/doped.qasm --nullity 4 --close 0.01 --far 0.3",
      .run = test};
}

}  // namespace tdoped::cli
