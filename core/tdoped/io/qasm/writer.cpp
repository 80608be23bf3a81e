#include <fmt/format.h>
#include <fmt/ranges.h>

#include "tdoped/base/errors.h"
#include "tdoped/circuits/gates/flatten.h"
#include "tdoped/circuits/gates/two_qubit.h"
#include "tdoped/io/qasm.h"

namespace tdoped {
namespace {

// Both use only gates of the original qelib1.inc.
constexpr std::string_view kMatchgateDefinition =
    R"(// exp(-i (xx XX + yy YY) / 2) between Z rotations.
gate matchgate(a0, b0, xx, yy, a1, b1) a, b {
  rz(a0) a; rz(b0) b; rx(pi/2) a; rx(pi/2) b;
  cx a, b; rx(xx) a; rz(yy) b; cx a, b;
  rx(-pi/2) a; rx(-pi/2) b; rz(a1) a; rz(b1) b;
}
)";

constexpr std::string_view kGeneralDefinition =
    R"(// exp(i (xx XX + yy YY + zz ZZ)) between one-qubit gates.
gate two_qubit(a0, a1, a2, b0, b1, b2, xx, yy, zz, a3, a4, a5, b3, b4, b5) a, b {
  u3(a0, a1, a2) a; u3(b0, b1, b2) b;
  rz(-pi/2) b; cx b, a; rz(pi/2 - 2*zz) a; ry(2*xx - pi/2) b;
  cx a, b; ry(pi/2 - 2*yy) b; cx b, a; rz(pi/2) a;
  u3(a3, a4, a5) a; u3(b3, b4, b5) b;
}
)";

bool is_matchgate(const ComplexMatrix& matrix) {
  return detail::distance_up_to_phase(matrix, nearest_matchgate(0, matrix).unitary()) < 1e-13;
}

template <class Angles>
std::string qasm_call(std::string_view name, const Angles& angles, const QubitGate& gate) {
  return fmt::format("{}({:.17g}) q[{}];\n", name, fmt::join(angles, ", "),
                     fmt::join(gate.qubits, "], q["));
}

std::string qasm_program(std::string_view definitions, int qubits, std::string body,
                         bool measure_all) {
  for (int qubit = 0; measure_all && qubit < qubits; ++qubit) {
    body += fmt::format("measure q[{0}] -> c[{0}];\n", qubit);
  }
  body.insert(0,
              fmt::format("OPENQASM 2.0;\ninclude \"qelib1.inc\";\n{}qreg q[{}];\n{}", definitions,
                          qubits, measure_all ? fmt::format("creg c[{}];\n", qubits) : ""));
  return body;
}

}  // namespace

std::string format_qasm(const QubitCircuit& circuit, bool measure_all) {
  std::string body;
  bool has_matchgate = false;
  bool has_general = false;
  for (const QubitGate& gate : circuit.gates) {
    if (gate.qubits.size() == 1) {
      body += qasm_call("u3", detail::u3_angles(gate.matrix), gate);
    } else if (gate.qubits.size() != 2) {
      throw InputError("only gates on one or two qubits are written: compile the circuit first");
    } else if (is_matchgate(gate.matrix)) {
      has_matchgate = true;
      body += qasm_call("matchgate", detail::matchgate_angles(gate.matrix), gate);
    } else {
      has_general = true;
      body += qasm_call("two_qubit", detail::kak_angles(gate.matrix), gate);
    }
  }
  const std::string definitions = fmt::format("{}{}", has_matchgate ? kMatchgateDefinition : "",
                                              has_general ? kGeneralDefinition : "");
  return qasm_program(definitions, circuit.qubits, std::move(body), measure_all);
}

std::string format_flat_qasm(const QubitCircuit& circuit, bool measure_all) {
  std::string body;
  for (const QubitGate& gate : detail::flattened(circuit).gates) {
    body += gate.qubits.size() == 1
                ? qasm_call("u3", detail::u3_angles(gate.matrix), gate)
                : fmt::format("cx q[{}], q[{}];\n", gate.qubits[0], gate.qubits[1]);
  }
  return qasm_program("", circuit.qubits, std::move(body), measure_all);
}

int written_cx_gates(const QubitCircuit& circuit, bool flat) {
  if (flat) return detail::flattened(circuit).two_qubit_gates();
  int count = 0;
  for (const QubitGate& gate : circuit.gates) {
    if (gate.qubits.size() == 2) count += is_matchgate(gate.matrix) ? 2 : 3;
  }
  return count;
}

}  // namespace tdoped
