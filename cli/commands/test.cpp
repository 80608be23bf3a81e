#include "commands.h"
#include "inputs.h"
#include "measuring.h"
#include "outputs.h"

#include "tdoped/commands/learning.h"

namespace tdoped::cli {
namespace {

Output test(const Arguments& arguments) {
  commands::TestOptions options{measuring_of(arguments), arguments.number("close", 0, 1),
                                arguments.fraction("far")};
  if (options.find_nullity) throw InputError("the tester needs a number for --nullity");
  if (arguments.has("shots")) options.shots = arguments.shots();
  const commands::Testing result =
      commands::test(arguments.operands()[0], input_of(arguments), options);
  Output output = output_of(result);
  output.put("verdict", std::array{"close", "far", "undecided"}[static_cast<int>(result.verdict)]);
  put_cost(output, result, result.copies);
  output.put("distance_at_least", result.distance_lower);
  output.put("distance_at_most", result.distance_upper);
  output.put("assumes", result.assumes);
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
                         calibrate_option(),
                         {"budget", "certified|theorem", "certified",
                          "stop when the data decide, or spend the paper's count"},
                         {"shots", "N", "", "or take this many for each of the 2n - 1 settings"}} +
                 simulator_options() + state_options(),
      .example = "tdoped test examples/doped.qasm --nullity 4 --close 0.01 --far 0.3",
      .run = test};
}

}  // namespace tdoped::cli
