#include "tdoped/io/detail/qasm_gates.h"

#include <numbers>

#include "tdoped/base/errors.h"
#include "tdoped/circuits/detail/two_qubit.h"
#include "tdoped/linalg/decompositions.h"

namespace tdoped::detail {
namespace {

double finite_value(const QasmExpression& expression, std::span<const double> parameters) {
  const double value = expression.evaluate(parameters);
  if (!(std::abs(value) < 1e100)) throw InputError("a parameter is not a finite number");
  return value;
}

std::vector<double> values_of(const GateCall& call, std::span<const double> parameters) {
  std::vector<double> values;
  values.reserve(call.arguments.size());
  for (const QasmExpression& argument : call.arguments)
    values.push_back(finite_value(argument, parameters));
  return values;
}

/// Files with a million gates spend their time here, so it has fixed sizes.
TwoQubit two_qubit_body(const GateDefinition& gate, std::span<const double> values) {
  TwoQubit total = TwoQubit::Identity();
  std::array<OneQubit, 2> waiting{OneQubit::Identity(), OneQubit::Identity()};
  for (const GateCall& call : gate.body) {
    const ComplexMatrix part = call.matrix(values);
    if (call.operands.size() == 2) {
      const TwoQubit ordered = call.operands[0] == 0 ? TwoQubit(part) : mirrored(part);
      total = ordered * (tensor(waiting[0], waiting[1]) * total);
      waiting.fill(OneQubit::Identity());
    } else if (call.operands.size() == 1) {
      waiting[call.operands[0]] = OneQubit(part) * waiting[call.operands[0]];
    } else {
      total *= part(0, 0);
    }
  }
  return tensor(waiting[0], waiting[1]) * total;
}

ComplexMatrix matrix_of(const GateDefinition& gate, std::span<const double> values) {
  if (gate.standard != nullptr) return gate.standard->matrix(values.data());
  if (gate.qubits == 2) return two_qubit_body(gate, values);
  ComplexMatrix total = ComplexMatrix::Identity(dimension(gate.qubits), dimension(gate.qubits));
  for (const GateCall& call : gate.body)
    apply_qubit_gate(call.matrix(values), call.operands, total);
  return total;
}

ComplexMatrix power_of(const ComplexMatrix& gate, double exponent) {
  if (exponent == -1) return gate.adjoint();
  auto [phases, vectors] = unitary_eigensystem(gate);
  for (double& phase : phases) {  // The principal branch has -1 at +pi, whatever the rounding.
    if (phase < 1e-12 - std::numbers::pi) phase += 2 * std::numbers::pi;
  }
  const ComplexMatrix scaled =
      vectors * (kI * exponent * phases.array()).exp().matrix().asDiagonal();
  return scaled * vectors.adjoint();
}

}  // namespace

double GateCall::cost() const {
  double total = gate->cost;
  for (const QasmExpression& argument : arguments)
    total += static_cast<double>(argument.size()) / 32;
  for (const QasmExpression& power : powers) total += 8 + static_cast<double>(power.size()) / 32;
  // A modified gate is built as one matrix, whose products grow as 8^qubits.
  return is_modified() || gate->standard != nullptr
             ? total * std::max(1.0, std::pow(8.0, qubits() - 2))
             : total;
}

ComplexMatrix GateCall::matrix(std::span<const double> parameters) const {
  if (constant.size() > 0) return constant;
  ComplexMatrix result = matrix_of(*gate, values_of(*this, parameters));
  for (auto power = powers.rbegin(); power != powers.rend(); ++power) {
    result = power_of(result, finite_value(*power, parameters));
  }
  for (auto value = controls.rbegin(); value != controls.rend(); ++value) {
    result = controlled(result, *value);
  }
  return result;
}

void expand(const GateCall& call, std::span<const double> parameters,
            const std::vector<int>& qubits, const MatrixSink& sink) {
  if (qubits.size() <= 2 || call.is_modified() || call.gate->standard != nullptr) {
    if (!qubits.empty()) sink(call.matrix(parameters), qubits);
    return;
  }
  const std::vector<double> values = values_of(call, parameters);
  for (const GateCall& part : call.gate->body) {
    std::vector<int> operands = part.operands;
    for (int& operand : operands) operand = qubits[operand];
    expand(part, values, operands, sink);
  }
}

}  // namespace tdoped::detail
