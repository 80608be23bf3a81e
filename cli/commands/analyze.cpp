#include "commands.h"
#include "inputs.h"
#include "outputs.h"

#include "tdoped/commands/states.h"

namespace tdoped::cli {
namespace {

Output analyze(const Arguments& arguments) {
  if (arguments.has("correlation") != arguments.operands().empty()) {
    throw InputError("give either a STATE or --correlation FILE");
  }
  check_output_names(arguments);
  const double epsilon = arguments.number("epsilon", 0, 1);
  const commands::InputOptions input = input_of(arguments);
  const commands::Analysis result =
      arguments.has("correlation")
          ? commands::analyze_correlation(arguments.operand("correlation"), input, epsilon)
          : commands::analyze(arguments.operands()[0], input, epsilon);
  Output output = output_of(result);
  put_spectrum(output, result);
  output.put("antiflatness", result.spectrum.antiflatness());
  output.put("gates_at_least", result.gates_at_least);
  if (arguments.has("correlation"))
    output.text.insert(output.text.size() - 1, ", if the state is pure and the matrix exact");
  output.put("distance_lower", result.distance_lower);
  output.put("distance_upper", result.distance_upper);
  save_plot_later(output, arguments, result.figure);
  return output;
}

}  // namespace

Command analyze_command() {
  return {.name = "analyze",
          .operands = "[STATE]",
          .summary = "Find the nullity of a state, and its distance to each nullity",
          .details =
              "STATE is a .qasm circuit run from |0...0>, a .npy vector or density matrix, or a "
              "saved .npz.\nA pure state needs 'gates at least' gates such as a controlled phase "
              "or a SWAP of neighbours.\nThe antiflatness is the sum of 1 - lambda^2, a smooth "
              "stand-in for the nullity.",
          .options = Options{{"correlation", "FILE", "",
                              "a correlation matrix, .npy or CSV, in place of a state"},
                             epsilon_option(),
                             plot_option()} +
                     state_options(),
          .example = "tdoped analyze examples/doped.qasm --plot spectrum.svg",
          .run = analyze};
}

}  // namespace tdoped::cli
