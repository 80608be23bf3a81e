#include "tdoped/commands/sample.h"

#include <fmt/core.h>

#include "commands.h"
#include "inputs.h"

namespace tdoped::cli {
namespace {

Output sample_state(const Arguments& arguments) {
  const commands::Samples result =
      commands::sample(arguments.operands()[0], input_of(arguments), shots_of(arguments));
  Output output = output_of(result);
  output.text.clear();  // The text is the counts alone.
  // From the sorted map in one step: adding keys to an ordered object one by one is quadratic.
  output.json["counts"] = Json::object_t(result.counts.begin(), result.counts.end());
  for (const auto& [bits, count] : result.counts)
    output.text += fmt::format("{} {}\n", bits, count);
  return output;
}

}  // namespace

Command sample_command() {
  return {
      .name = "sample",
      .operands = "STATE",
      .summary = "Draw exact shots in the computational basis",
      .details = "All qubits are measured. Keys have qubit 0 rightmost, unless --bit-order is big.",
      .options = Options{{"shots", "N", "", "how many"}, readout_option()} + state_options("auto"),
      .example = "tdoped sample examples/doped.qasm --shots 1000",
      .run = sample_state};
}

}  // namespace tdoped::cli
