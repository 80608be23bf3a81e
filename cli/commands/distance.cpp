#include "commands.h"
#include "inputs.h"

#include "tdoped/io/detail/text.h"

namespace tdoped::cli {
namespace {

Output distance(const Arguments& arguments) {
  const std::vector<std::string>& paths = arguments.operands();
  const State a = load_state(arguments, paths[0], Shrink::kNot);
  const State b = load_state(arguments, paths[1], Shrink::kNot);
  Output output;
  output.put("trace_distance", detail::naming(paths[0] + " and " + paths[1], [&] {
               return trace_distance(a, b, arguments.memory());
             }));
  output.put("error_bound", error_bound_of(a) + error_bound_of(b));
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
