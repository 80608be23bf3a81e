#include <fmt/format.h>

#include "tdoped/api/detail/inputs.h"
#include "tdoped/api/states.h"
#include "tdoped/circuits/compiler.h"
#include "tdoped/io/text/text.h"

namespace tdoped::api {
namespace {

/// Follows a circuit on the modes by their bases, and puts it on the qubits that they are.
QubitCircuit on_qubits(QubitCircuit circuit, const Encoding& encoding) {
  for (int mode = 0; mode < circuit.qubits; ++mode) {
    if (!encoding.bases[mode].isIdentity(0))
      circuit.gates.push_back({encoding.bases[mode], {mode}});
  }
  for (QubitGate& gate : circuit.gates) {
    for (int& mode : gate.qubits) mode = encoding.qubit_order[mode];
  }
  return circuit;
}

Compilation compile_state(const Operand& operand, Inputs& inputs) {
  const auto [state, encoding] = inputs.encoded_state(operand, Shrink::kWithinTolerance);
  const auto* pure = std::get_if<CompressedState>(&state);
  if (pure == nullptr) throw InputError(operand.string() + ": no circuit makes a mixed state");
  return {{},
          {on_qubits(
              detail::naming(operand.path(), [&] { return tdoped::compile(*pure, inputs.memory); }),
              encoding)}};
}

Compilation compile_circuit(const Operand& operand, Inputs& inputs, const CompileOptions& options) {
  const bool state_only = *options.state;
  if (*options.encoding == EncodingChoice::kAuto && !state_only)
    throw InputError("--encoding auto keeps only the output from |0...0>, so it needs --state");
  if (*options.apply_layout && !state_only)
    throw InputError("a layout says only where the qubits end, so --apply-layout needs --state");
  if (options.max_core.given())
    throw InputError("--max-core cuts a state; a circuit is compiled whole");
  const auto use = state_only ? detail::CircuitUse::kFromZeros : detail::CircuitUse::kAsUnitary;
  const QubitCircuit written = inputs.circuit(operand, use);
  // The compiler holds a few frames, and up to n^2 / 2 gates.
  inputs.memory.require(frame_bytes(written.qubits, 12), operand.string() + ": compiling");
  const EncodedCircuit doped = inputs.recognised(written, use);
  const CompileTarget target = state_only ? CompileTarget::kState : CompileTarget::kUnitary;
  Compilation result{
      {},
      {on_qubits(
          detail::naming(operand.path(), [&] { return tdoped::compile(doped.circuit, target); }),
          doped.encoding)},
      doped.circuit.non_gaussian_count(),
      written.two_qubit_gates()};
  inputs.warn_of_layout(operand, "the result");
  if (*options.apply_layout) {
    const std::vector<int> numbers = inputs.own_numbers(written.qubits);
    result.circuit.qubits = static_cast<int>(numbers.size());
    for (QubitGate& gate : result.circuit.gates) {
      for (int& qubit : gate.qubits) qubit = numbers[qubit];
    }
  }
  if (result.circuit.two_qubit_gates() > written.two_qubit_gates()) {
    result.warnings.push_back(fmt::format(
        "the result has more two-qubit gates than {} has, {} against {}: it uses neighbours "
        "only, so distant gates are routed and wider ones are broken up",
        operand.string(), result.circuit.two_qubit_gates(), written.two_qubit_gates()));
  }
  return result;
}

Compilation compute_compile(const CompileOptions& options, Call& call) {
  const Operand& operand = call.operands[0];
  call.idle_without_a_circuit(options.encoding, options.state);
  Compilation result = with_inputs(call,
                                   {.tolerance = options.tolerance.given(),
                                    .max_core = options.max_core,
                                    .encoding = options.encoding,
                                    .apply_layout = options.apply_layout},
                                   [&](Inputs& inputs) {
                                     return operand.is_array()
                                                ? compile_state(operand, inputs)
                                                : compile_circuit(operand, inputs, options);
                                   });
  call.keep(options.output, options.flat, result);
  return result;
}

void report_compile(const Compilation& result, const CompileOptions&, const Call&, Report& report) {
  report.put("modes", result.circuit.qubits);
  if (result.non_gaussian_gates) report.put("non_gaussian_gates", *result.non_gaussian_gates);
  if (result.two_qubit_gates_before)
    report.put("two_qubit_gates_before", *result.two_qubit_gates_before);
  report.put("two_qubit_gates_after", result.circuit.two_qubit_gates());
  report.put("error_bound", result.error_bound);
}

const Definition kCompileCommand{
    {.name = "compile",
     .operands = "STATE",
     .summary = "Compile a circuit or a state to few neighbour gates",
     .details = "With t gates of kappa <= 4 the result has at most n(n-1)/2 + 2nt two-qubit "
                "gates.\nA saved pure state with a core of m modes takes O(2^m) more. In another "
                "encoding, neighbours\nare those of its qubit order.",
     .example = "tdoped compile examples/doped.qasm --state -o short.qasm"},
    compute_compile,
    report_compile};

}  // namespace

Compilation compile(const Operand& circuit, const CompileOptions& options) {
  return kCompileCommand({circuit}, options);
}

Command compile_command() { return kCompileCommand.command(); }

}  // namespace tdoped::api
