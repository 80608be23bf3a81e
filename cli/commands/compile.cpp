#include "commands.h"
#include "inputs.h"

#include "tdoped/circuits/compiler.h"
#include "tdoped/circuits/recognition.h"
#include "tdoped/io/detail/text.h"
#include "tdoped/io/qasm.h"

namespace tdoped::cli {
namespace {

Output compile_file(const Arguments& arguments) {
  const std::string path = arguments.operands()[0];
  const QubitCircuit circuit = read_qasm(path);
  // The compiler holds a few frames, and up to n^2 / 2 gates.
  arguments.memory().require(frame_bytes(circuit.qubits, 12), path + ": compiling");
  const DopedCircuit doped = recognise(circuit, gate_precision(arguments));
  const QubitCircuit compiled = detail::naming(path, [&] {
    return compile(doped, arguments.has("state") ? CompileTarget::kState : CompileTarget::kUnitary);
  });
  Output output;
  output.put("modes", circuit.qubits);
  output.put("non_gaussian_gates", doped.non_gaussian_count());
  output.put("two_qubit_gates_before", circuit.two_qubit_gates());
  output.put("two_qubit_gates_after", compiled.two_qubit_gates());
  output.put("error_bound", doped.rounding_error);
  if (arguments.has("output")) {
    output.saves.emplace_back([target = arguments.text("output"), text = format_qasm(compiled)] {
      write_atomically(target, text);
    });
  }
  return output;
}

}  // namespace

Command compile_command() {
  return {.name = "compile",
          .operands = "C.qasm",
          .summary = "Compile a circuit to few neighbour gates",
          .details =
              "With t gates of kappa <= 4 the result has at most n(n-1)/2 + 2nt two-qubit gates.",
          .options = {{"output,o", "OUT.qasm", "", "save the circuit"},
                      {"state", "", "", "keep only the output from |0...0>, not the whole unitary"},
                      {"tolerance", "E", "1e-6",
                       "a block this close to a matchgate is one; at most 1e-5 counts"}},
          .example = "tdoped compile examples/doped.qasm --state -o short.qasm",
          .run = compile_file};
}

}  // namespace tdoped::cli
