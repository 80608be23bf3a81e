#include "commands.h"
#include "inputs.h"
#include "outputs.h"

#include "tdoped/commands/states.h"

namespace tdoped::cli {
namespace {

Output compile_file(const Arguments& arguments) {
  commands::Compilation result =
      commands::compile(arguments.operands()[0], input_of(arguments), arguments.has("state"));
  Output output = output_of(result);
  output.put("modes", result.circuit.qubits);
  if (result.non_gaussian_gates) output.put("non_gaussian_gates", *result.non_gaussian_gates);
  if (result.two_qubit_gates_before)
    output.put("two_qubit_gates_before", *result.two_qubit_gates_before);
  output.put("two_qubit_gates_after", result.circuit.two_qubit_gates());
  output.put("error_bound", result.error_bound);
  save_circuit_later(output, arguments, std::move(result.circuit));
  return output;
}

}  // namespace

Command compile_command() {
  return {.name = "compile",
          .operands = "STATE",
          .summary = "Compile a circuit or a state to few neighbour gates",
          .details =
              "With t gates of kappa <= 4 the result has at most n(n-1)/2 + 2nt two-qubit "
              "gates.\nA saved pure state with a core of m modes takes O(2^m) more. In another "
              "encoding, neighbours\nare those of its qubit order.",
          .options = {{"output,o", "OUT.qasm", "", "save the circuit"},
                      {"state", "", "", "keep only the output from |0...0>, not the whole unitary"},
                      {"flat", "", "", "write only u3 and cx, as Cirq needs"},
                      encoding_option("as-written"),
                      max_core_option(),
                      {"tolerance", "E", "1e-6",
                       "a block this close to a matchgate is one; at most 1e-5 counts. A state is "
                       "truncated by it"}},
          .example = "tdoped compile examples/doped.qasm --state -o short.qasm",
          .run = compile_file};
}

}  // namespace tdoped::cli
