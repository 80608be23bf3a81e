#include "commands.h"
#include "inputs.h"

#include "tdoped/io/device_folder.h"

namespace tdoped::cli {
namespace {

Output measure(const Arguments& arguments) {
  const Shots shots = arguments.shots();
  const double readout_error = arguments.number("readout-error", 0, 1);
  DeviceFolder folder(arguments.operands()[0], arguments.bit_order());
  const State state = load_state(arguments, arguments.operands()[1]);
  const std::vector<std::string> files =
      folder.simulate_counts(state, shots, readout_error, arguments.seed());
  Output output;
  output.put("round", folder.rounds_planned());
  output.put("shots", shots);
  output.put("files", files);
  if (files.empty())
    output.warnings.emplace_back("every circuit has counts already, and they are left as they are");
  return output;
}

}  // namespace

Command measure_command() {
  return {.name = "measure",
          .operands = "DIR STATE",
          .summary = "Stand in for a device",
          .details =
              "Measures STATE as each planned circuit would, and writes the counts that are not "
              "there yet.",
          .options =
              Options{{"shots", "N", "", "for each circuit"}, readout_option()} + state_options(),
          .example = "tdoped measure device examples/doped.qasm --shots 100000",
          .run = measure};
}

}  // namespace tdoped::cli
