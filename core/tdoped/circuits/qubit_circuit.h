// Circuits as files and devices know them: unitaries on named qubits.
#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "tdoped/states/density_matrix.h"

namespace tdoped {

/// The most qubits in one gate.
inline constexpr int kMaxGateQubits = 6;

/// Where a gate was written, for error messages.
struct GateOrigin {
  std::string name;
  int line = 0;
};

struct QubitGate {
  ComplexMatrix matrix;  ///< Bit j of an index belongs to qubits[j].
  std::vector<int> qubits;
  GateOrigin origin;
};

struct QubitCircuit {
  int qubits = 0;
  std::vector<QubitGate> gates;

  /// Appends a gate of the standard library. Throws an InputError if there is no such gate.
  void add(std::string_view name, std::vector<int> operands,
           const std::vector<double>& parameters = {});
  /// Gates on two or more qubits.
  [[nodiscard]] int two_qubit_gates() const;
  [[nodiscard]] QubitCircuit inverse() const;

  /// Multiplies each column of amplitudes by the circuit, gate by gate.
  void apply(ComplexMatrix& columns) const;
  /// The state from |0...0> when the noise follows every gate, on each of its qubits.
  [[nodiscard]] ComplexMatrix noisy_state(const Noise& noise) const;
};

}  // namespace tdoped
