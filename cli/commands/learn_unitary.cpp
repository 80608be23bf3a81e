#include "tdoped/commands/learn_unitary.h"

#include "commands.h"
#include "inputs.h"
#include "outputs.h"

namespace tdoped::cli {
namespace {

Output learn_circuit(const Arguments& arguments) {
  const UnitaryGoal goal{arguments.integer("qubits", 0), arguments.fraction("epsilon"),
                         arguments.fraction("delta")};
  commands::UnitaryLearning result =
      commands::learn_unitary(arguments.operands()[0], input_of(arguments), goal, arguments.seed());
  Output output = output_of(result);
  output.put("modes", result.circuit.qubits);
  output.put("queries", result.queries);
  output.put("sampler", result.sampler);
  output.put("distance_bound", result.distance_bound);
  output.put("certified", result.certified);
  output.put("suggested_qubits", result.suggested_qubits);
  output.put("true_distance", result.true_distance.upper);
  if (result.true_distance.lower < result.true_distance.upper)
    output.text.insert(output.text.size() - 1, " at most");
  output.put("true_distance_at_least", result.true_distance.lower);
  output.put("two_qubit_gates", result.circuit.two_qubit_gates());
  save_circuit_later(output, arguments, std::move(result.circuit));
  return output;
}

}  // namespace

Command learn_unitary_command() {
  return {.name = "learn-unitary",
          .operands = "CIRCUIT",
          .summary = "Learn a doped unitary from queries, as a circuit of neighbour gates",
          .details =
              "A simulator answers queries to the circuit's gates, without its resets and "
              "measurements. Distances\nare half the diamond norm. The bound holds if the core has "
              "at most M qubits: two for each\ncontrolled phase or SWAP of neighbours. The exit "
              "status is 1 if the data rule that out, or if\nepsilon is missed.",
          .options = {{"qubits", "M", "", "the size of the core, at most 4"},
                      {"epsilon", "E", "0.1", "the diamond distance to reach"},
                      delta_option(),
                      {"output,o", "OUT.qasm", "", "save the circuit"},
                      {"flat", "", "", "write only u3 and cx, as Cirq needs"}},
          .example = "tdoped learn-unitary examples/doped.qasm --qubits 2 -o learned.qasm",
          .run = learn_circuit};
}

}  // namespace tdoped::cli
