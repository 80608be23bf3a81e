#include "tdoped/io/instruction_list.h"

#include <algorithm>

#include <fmt/format.h>

#include "tdoped/base/limits.h"
#include "tdoped/io/text/text.h"
#include "tdoped/linalg/decompositions.h"

namespace tdoped::detail {
namespace {

/// A gate that is unitary only to this, as in single precision, stands for the nearest unitary.
constexpr double kMostGateDefect = 1e-5;

void require_distinct_qubits(const std::vector<int>& qubits, int count) {
  for (auto qubit = qubits.begin(); qubit != qubits.end(); ++qubit) {
    if (*qubit < 0 || *qubit >= count)
      throw InputError(fmt::format("there is no qubit {} among {}", *qubit, count));
    if (std::find(qubits.begin(), qubit, *qubit) != qubit)
      throw InputError(fmt::format("it has qubit {} twice", *qubit));
  }
}

QubitGate unitary_gate(QubitGate gate) {
  const int width = static_cast<int>(gate.qubits.size());
  if (width > kMaxGateQubits)
    throw LimitError(fmt::format("a gate acts on at most {} qubits", kMaxGateQubits));
  const Index size = dimension(width);
  if (gate.matrix.rows() != size || gate.matrix.cols() != size)
    throw InputError(fmt::format("its matrix is not {0} x {0}", size));
  const double defect =
      (gate.matrix.adjoint() * gate.matrix - ComplexMatrix::Identity(size, size)).norm();
  if (!(defect <= kMostGateDefect)) throw InputError("its matrix is not unitary");
  if (defect > 1e-13) gate.matrix = nearest_unitary(gate.matrix);
  return gate;
}

class InstructionReader {
 public:
  explicit InstructionReader(int qubits) : circuit_{qubits}, wires_(qubits, Wire::kFresh) {}

  void read(const Instruction& instruction) {
    const std::vector<int>& qubits = instruction.gate.qubits;
    require_distinct_qubits(qubits, circuit_.qubits);
    for (const int qubit : qubits) advance(qubit, instruction.kind);
    if (instruction.kind == Instruction::Kind::kGate && !qubits.empty())
      circuit_.gates.push_back(unitary_gate(instruction.gate));
  }

  QubitCircuit finish() && { return std::move(circuit_); }

 private:
  enum class Wire { kFresh, kUsed, kMeasured };

  void advance(int qubit, Instruction::Kind kind) {
    Wire& wire = wires_[qubit];
    if (kind == Instruction::Kind::kMeasure) {
      wire = Wire::kMeasured;
    } else if (wire == Wire::kMeasured) {
      throw InputError(fmt::format(
          "it follows the measurement of qubit {}; mid-circuit measurements are not supported",
          qubit));
    } else if (kind == Instruction::Kind::kGate) {
      wire = Wire::kUsed;
    } else if (wire == Wire::kUsed) {
      throw InputError("a reset after a gate is not unitary; remove it, or use a fresh qubit");
    }
  }

  QubitCircuit circuit_;
  std::vector<Wire> wires_;
};

}  // namespace

QubitCircuit circuit_from(const InstructionList& list) {
  if (list.notes.qubits < 1) throw InputError("it has no qubits");
  if (list.notes.qubits > kMaxModes)
    throw LimitError(fmt::format("there are at most {} qubits", kMaxModes));
  InstructionReader reader(list.notes.qubits);
  for (const Instruction& instruction : list.instructions) {
    const GateOrigin& origin = instruction.gate.origin;
    try {
      reader.read(instruction);
    } catch (const std::runtime_error&) {
      naming(fmt::format("instruction {}, {}", origin.line, excerpt(origin.name)), [] { throw; });
    }
  }
  return std::move(reader).finish();
}

}  // namespace tdoped::detail
