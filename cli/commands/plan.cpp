#include "commands.h"
#include "inputs.h"

#include "tdoped/commands/learning.h"

namespace tdoped::cli {
namespace {

Output plan(const Arguments& arguments) {
  const std::string path = arguments.ids()[0];
  commands::PlanOptions options{.epsilon = arguments.fraction("epsilon"),
                                .delta = arguments.fraction("delta"),
                                .flat = arguments.has("flat")};
  if (arguments.has("modes")) options.modes = arguments.integer("modes", 1);
  if (arguments.has("nullity")) options.nullity = arguments.integer("nullity", 0);
  if (arguments.has("prepare")) options.prepare = arguments.operand("prepare");
  const commands::Plan result = commands::plan(path, input_of(arguments), options);
  Output output = output_of(result);
  output.put("round", result.round);
  output.put("circuits", result.circuits);
  output.put("shots", result.shots);
  output.text +=
      "\nRun each NAME.qasm, save its counts beside it as NAME.counts.json, and then: tdoped ";
  output.text += (result.round == 1 ? "plan " : "learn ") + path + "\n";
  return output;
}

}  // namespace

Command plan_command() {
  return {.name = "plan",
          .operands = "DIR",
          .summary = "Write the measurement circuits for a device",
          .details =
              "With --modes and --nullity it writes the first round. Once DIR has that round's "
              "counts, it\nwrites the second with no options.",
          .options = {{"modes", "N", "", "the number of qubits"},
                      {"nullity", "T", "", "the size of the core"},
                      {"prepare", "PREP.qasm", "",
                       "put this preparation at the start of every circuit"},
                      {"flat", "", "",
                       "write only u3 and cx, as Cirq needs; the second round follows suit"},
                      {"epsilon", "E", "0.1", "the distance that the advised shots aim at"},
                      delta_option(),
                      bit_order_option()},
          .example = "tdoped plan device --modes 6 --nullity 4",
          .run = plan};
}

}  // namespace tdoped::cli
