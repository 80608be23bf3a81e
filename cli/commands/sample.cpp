#include <fmt/core.h>

#include "commands.h"
#include "inputs.h"

#include "tdoped/io/counts_file.h"

namespace tdoped::cli {
namespace {

Output sample_state(const Arguments& arguments) {
  const Shots shots = arguments.shots();
  const double readout_error = arguments.number("readout-error", 0, 1);
  const State state = load_state(arguments, arguments.operands()[0]);
  const double outcomes = std::min(static_cast<double>(shots), std::ldexp(1.0, modes_of(state)));
  arguments.memory().require(outcomes * 4 * (modes_of(state) + 100), "the table of counts");
  Rng rng(arguments.seed());
  const Counts counts = in_bit_order(
      with_readout_flips(sample(state, shots, rng), readout_error, rng), arguments.bit_order());
  // From the sorted map in one step: adding keys to an ordered object one by one is quadratic.
  Output output{.json = {{"counts", Json::object_t(counts.begin(), counts.end())},
                         {"error_bound", error_bound_of(state)}}};
  for (const auto& [bits, count] : counts) output.text += fmt::format("{} {}\n", bits, count);
  return output;
}

}  // namespace

Command sample_command() {
  return {
      .name = "sample",
      .operands = "STATE",
      .summary = "Draw exact shots in the computational basis",
      .details = "All qubits are measured. Keys have qubit 0 rightmost, unless --bit-order is big.",
      .options = Options{{"shots", "N", "", "how many"}, readout_option()} + state_options(),
      .example = "tdoped sample examples/doped.qasm --shots 1000",
      .run = sample_state};
}

}  // namespace tdoped::cli
