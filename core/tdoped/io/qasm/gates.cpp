#include "tdoped/io/qasm/gates.h"

#include <algorithm>
#include <numbers>

#include <fmt/format.h>

#include "tdoped/base/errors.h"
#include "tdoped/circuits/gates/two_qubit.h"
#include "tdoped/io/text/text.h"
#include "tdoped/linalg/decompositions.h"

namespace tdoped::detail {
namespace {

double finite_value(const QasmExpression& expression, const GateCall& call,
                    std::span<const double> parameters) {
  const double value = expression.evaluate(parameters);
  if (std::abs(value) < 1e100) return value;
  const std::string what =
      fmt::format("a parameter of {} on line {}", excerpt(call.name), call.line);
  if (std::isfinite(value)) throw LimitError(what + " is over the limit of 1e100");
  throw InputError(what + " is not a finite number");
}

std::vector<double> values_of(const GateCall& call, std::span<const double> parameters) {
  std::vector<double> values;
  values.reserve(call.arguments.size());
  for (const QasmExpression& argument : call.arguments)
    values.push_back(finite_value(argument, call, parameters));
  return values;
}

/// Files with a million gates spend their time here, so it has fixed sizes.
TwoQubit two_qubit_body(const GateDefinition& gate, std::span<const double> values,
                        PhaseOfU phase) {
  TwoQubit total = TwoQubit::Identity();
  std::array<OneQubit, 2> waiting{OneQubit::Identity(), OneQubit::Identity()};
  for (const GateCall& call : gate.body) {
    const ComplexMatrix part = call.matrix(values, phase);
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

/// The specification has e^{i theta/2} on U, and e^{-i (phi + lambda)/2} on u2 and u3.
Complex specified_phase(std::string_view name, std::span<const double> values) {
  return std::polar(1.0, name == "U" ? values[0] / 2 : -(values.rbegin()[1] + values.back()) / 2);
}

ComplexMatrix matrix_of(const GateDefinition& gate, std::span<const double> values,
                        PhaseOfU phase) {
  if (gate.standard != nullptr) return gate.standard->matrix(values.data());
  if (gate.qubits == 2) return two_qubit_body(gate, values, phase);
  ComplexMatrix total = ComplexMatrix::Identity(dimension(gate.qubits), dimension(gate.qubits));
  for (const GateCall& call : gate.body)
    apply_qubit_gate(call.matrix(values, phase), call.operands, total);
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

void GateDefinition::append(GateCall call) {
  if (call.arguments.empty() && !call.is_modified() && call.qubits() <= 2 &&
      call.gate->depth == 0) {
    call.constant = call.matrix({});
  }
  cost += call.cost() + call.qubits() / 16.0;
  depth = std::max(depth, call.gate->depth + 1);
  has_u = has_u || call.gate->has_u;
  if (modified_u_at == 0) modified_u_at = call.modified_u_at();
  doubts.merge(call.doubts);
  body.push_back(std::move(call));
}

bool GateDefinition::repeats(const GateDefinition& other) const {
  const auto same = [](const GateCall& a, const GateCall& b) {
    return a.gate == b.gate && a.arguments == b.arguments && a.controls == b.controls &&
           a.powers == b.powers && a.operands == b.operands;
  };
  return parameters == other.parameters && qubits == other.qubits &&
         std::equal(body.begin(), body.end(), other.body.begin(), other.body.end(), same);
}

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

ComplexMatrix GateCall::matrix(std::span<const double> parameters, PhaseOfU phase) const {
  if (constant.size() > 0) return constant;
  const std::vector<double> values = values_of(*this, parameters);
  ComplexMatrix result = matrix_of(*gate, values, phase);
  if (phase == PhaseOfU::kSpecified && gate->has_u && gate->standard != nullptr) {
    result *= specified_phase(name, values);
  }
  for (auto power = powers.rbegin(); power != powers.rend(); ++power) {
    result = power_of(result, finite_value(*power, *this, parameters));
  }
  for (auto value = controls.rbegin(); value != controls.rend(); ++value) {
    result = controlled(result, *value);
  }
  return result;
}

void expand(const GateCall& call, std::span<const double> parameters,
            const std::vector<int>& qubits, const MatrixSink& sink, QasmDoubts& doubts) {
  if (qubits.empty()) return;  // A global phase.
  if (qubits.size() <= 2 || call.is_modified() || call.gate->standard != nullptr) {
    ComplexMatrix matrix = call.matrix(parameters);
    if (call.modified_u_at() > 0 && !doubts.has(Doubt::kPhaseOfU) &&
        distance_up_to_phase(matrix, call.matrix(parameters, PhaseOfU::kSpecified)) > 1e-10) {
      doubts.note(Doubt::kPhaseOfU, call.modified_u_at());
    }
    sink(std::move(matrix), qubits, call);
    return;
  }
  const std::vector<double> values = values_of(call, parameters);
  for (const GateCall& part : call.gate->body) {
    std::vector<int> operands = part.operands;
    for (int& operand : operands) operand = qubits[operand];
    expand(part, values, operands, sink, doubts);
  }
}

}  // namespace tdoped::detail
