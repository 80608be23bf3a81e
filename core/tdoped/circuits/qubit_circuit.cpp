#include "tdoped/circuits/qubit_circuit.h"

#include <algorithm>

#include <fmt/format.h>

#include "tdoped/base/errors.h"
#include "tdoped/base/interrupt.h"
#include "tdoped/circuits/gates/named_gates.h"

namespace tdoped {

void QubitCircuit::add(std::string_view name, std::vector<int> operands,
                       const std::vector<double>& parameters) {
  const detail::StandardGate* gate = detail::find_standard_gate(name);
  if (gate == nullptr || gate->qubits != std::ssize(operands) ||
      gate->parameters != std::ssize(parameters)) {
    throw InputError(fmt::format("no standard gate '{}' has {} parameters and {} qubits", name,
                                 parameters.size(), operands.size()));
  }
  for (const int qubit : operands) {
    if (qubit < 0 || qubit >= qubits || std::count(operands.begin(), operands.end(), qubit) > 1) {
      throw InputError(fmt::format("gate '{}' needs different qubits below {}", name, qubits));
    }
  }
  gates.push_back({gate->matrix(parameters.data()), std::move(operands), {std::string(name)}});
}

int QubitCircuit::two_qubit_gates() const {
  return static_cast<int>(std::count_if(gates.begin(), gates.end(),
                                        [](const QubitGate& g) { return g.qubits.size() > 1; }));
}

QubitCircuit QubitCircuit::inverse() const {
  QubitCircuit result{qubits, {gates.rbegin(), gates.rend()}};
  for (QubitGate& gate : result.gates) gate.matrix.adjointInPlace();
  return result;
}

void QubitCircuit::apply(ComplexMatrix& columns) const {
  for (const QubitGate& gate : gates) apply_qubit_gate(gate.matrix, gate.qubits, columns);
}

ComplexMatrix QubitCircuit::noisy_state(const Noise& noise) const {
  if (qubits > kMaxDensityQubits) {
    throw LimitError(fmt::format("gate noise needs a density matrix, of at most {} qubits, not {}",
                                 kMaxDensityQubits, qubits));
  }
  ComplexMatrix density = density_matrix(StateVector(qubits));
  for (const QubitGate& gate : gates) {
    detail::check_interrupt();
    conjugate(gate.matrix, gate.qubits, density);
    for (const int qubit : gate.qubits) apply_noise(noise, qubit, density);
  }
  return density;
}

}  // namespace tdoped
