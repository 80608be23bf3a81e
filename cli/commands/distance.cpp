#include "commands.h"
#include "inputs.h"

#include "tdoped/commands/states.h"

namespace tdoped::cli {
namespace {

Output distance(const Arguments& arguments) {
  const commands::Distance result =
      commands::distance(arguments.operands()[0], arguments.operands()[1], input_of(arguments));
  Output output = output_of(result);
  output.put("trace_distance", result.trace_distance);
  output.put("error_bound", result.error_bound);
  return output;
}

}  // namespace

Command distance_command() {
  return {.name = "distance",
          .operands = "STATE STATE",
          .summary = "Compute the trace distance of two states",
          .details = "The cost is polynomial in the number of modes, whatever the two frames.",
          .options = state_options(),
          .example = "tdoped distance examples/doped.qasm state.npz",
          .run = distance};
}

}  // namespace tdoped::cli
