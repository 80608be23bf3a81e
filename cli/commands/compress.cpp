#include "commands.h"
#include "inputs.h"
#include "outputs.h"

#include "tdoped/commands/states.h"

namespace tdoped::cli {
namespace {

Output compress(const Arguments& arguments) {
  check_output_names(arguments);
  commands::Compression result = commands::compress(arguments.operands()[0], input_of(arguments));
  Output output = output_of(result);
  output.put("modes", modes_of(result.state));
  output.put("core_modes", core_modes_of(result.state));
  output.put("error_bound", result.error_bound);
  save_state_later(output, arguments, std::move(result.state), result.encoding);
  return output;
}

}  // namespace

Command compress_command() {
  return {
      .name = "compress",
      .operands = "STATE",
      .summary = "Compress a state to a Gaussian frame and a small core",
      .details =
          "The error bound is the trace distance that truncation and printed digits cost at most.",
      .options = Options{state_output_option()} + state_options(),
      .example = "tdoped compress examples/doped.qasm -o state.npz",
      .run = compress};
}

}  // namespace tdoped::cli
