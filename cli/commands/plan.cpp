#include "commands.h"
#include "inputs.h"

#include "tdoped/io/device_folder.h"
#include "tdoped/io/qasm.h"

namespace tdoped::cli {
namespace {

Output plan(const Arguments& arguments) {
  const std::string path = arguments.operands()[0];
  const double epsilon = arguments.fraction("epsilon");
  const double delta = arguments.fraction("delta");
  const int round =
      arguments.has("modes") || arguments.has("nullity") || arguments.has("prepare") ? 1 : 2;
  if (round == 1) {
    std::optional<QubitCircuit> preparation;
    if (arguments.has("prepare")) preparation = read_qasm(arguments.text("prepare"));
    const int modes = preparation && !arguments.has("modes") ? preparation->qubits
                                                             : arguments.integer("modes", 1);
    DeviceFolder::plan_first_round(path, modes, arguments.integer("nullity", 0), preparation);
  }
  DeviceFolder folder(path, arguments.bit_order());
  if (round == 2) folder.plan_second_round();
  std::vector<std::string> files = folder.circuits(round);
  for (std::string& name : files) name += ".qasm";

  Output output;
  output.put("round", round);
  output.put("circuits", files);
  output.put("shots", folder.advised_shots(round, epsilon, delta));
  output.text +=
      "\nRun each NAME.qasm, save its counts beside it as NAME.counts.json, and then: tdoped ";
  output.text += (round == 1 ? "plan " : "learn ") + path + "\n";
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
                      {"epsilon", "E", "0.1", "the distance that the advised shots aim at"},
                      delta_option(),
                      bit_order_option()},
          .example = "tdoped plan device --modes 6 --nullity 4",
          .run = plan};
}

}  // namespace tdoped::cli
