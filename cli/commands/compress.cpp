#include "commands.h"
#include "inputs.h"
#include "outputs.h"

namespace tdoped::cli {
namespace {

Output compress(const Arguments& arguments) {
  check_output_names(arguments);
  State state = load_state(arguments, arguments.operands()[0], Shrink::kWithinTolerance);
  Output output;
  output.put("modes", modes_of(state));
  output.put("core_modes", core_modes_of(state));
  output.put("error_bound", error_bound_of(state));
  save_state_later(output, arguments, std::move(state));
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
