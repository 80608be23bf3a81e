// Gate definitions and calls, and the matrices that they stand for.
#pragma once

#include <functional>
#include <vector>

#include "tdoped/circuits/detail/standard_gates.h"
#include "tdoped/circuits/qubit_circuit.h"
#include "tdoped/io/detail/qasm_expression.h"

namespace tdoped::detail {

struct GateCall;

struct GateDefinition {
  int parameters = 0;
  int qubits = 0;
  const StandardGate* standard = nullptr;  ///< Or else the body says what it is.
  std::vector<GateCall> body;
  double cost = 1;  ///< The work of expanding it, in standard gates.
  int depth = 0;
};

struct GateCall {
  const GateDefinition* gate = nullptr;
  std::vector<QasmExpression> arguments;
  std::vector<int> controls;           ///< The value that each leading operand must read.
  std::vector<QasmExpression> powers;  ///< From `pow` and `inv`, outermost first.
  std::vector<int> operands;           ///< Inside a definition, positions among its qubits.
  ComplexMatrix constant;              ///< The matrix, where it is known in advance.

  [[nodiscard]] int qubits() const { return gate->qubits + static_cast<int>(controls.size()); }
  [[nodiscard]] bool is_modified() const { return !controls.empty() || !powers.empty(); }
  [[nodiscard]] double cost() const;
  [[nodiscard]] ComplexMatrix matrix(std::span<const double> parameters) const;
};

using MatrixSink = std::function<void(ComplexMatrix matrix, const std::vector<int>& qubits)>;

/// A call on one or two qubits comes as one matrix; a wider definition, as its parts.
void expand(const GateCall& call, std::span<const double> parameters,
            const std::vector<int>& qubits, const MatrixSink& sink);

}  // namespace tdoped::detail
