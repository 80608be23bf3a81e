#include "properties/written_circuits.h"

#include <algorithm>
#include <numeric>

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "tdoped/gaussian/random_gaussian.h"

namespace tdoped {
namespace {

/// The new control is the first operand, and so the lowest bit.
ComplexMatrix with_control(const ComplexMatrix& gate, int value) {
  ComplexMatrix result = ComplexMatrix::Identity(2 * gate.rows(), 2 * gate.rows());
  for (Index i = 0; i < gate.size(); ++i)
    result(2 * (i % gate.rows()) + value, 2 * (i / gate.rows()) + value) = gate(i);
  return result;
}

class CircuitWriter {
 public:
  CircuitWriter(int qubits, Rng& rng)
      : rng_(rng),
        circuit_{fmt::format("OPENQASM 3.0;\nqubit[{}] q;\n", qubits), {qubits}},
        chain_(rng.permutation(qubits)) {
    if (rng.integer(0, 2) == 0) std::iota(chain_.begin(), chain_.end(), 0);
    if (qubits > 2 && rng.integer(0, 2) == 0) chain_.pop_back();  // An idle qubit.
    const bool is_turned = rng.integer(0, 2) == 0;
    for (int k = 0; k < size(); ++k) {
      bases_.push_back(is_turned ? random_unitary(2, rng) : ComplexMatrix::Identity(2, 2));
      if (rng.integer(0, 2) == 0) add("x", ComplexMatrix{{0, 1}, {1, 0}}, {chain_[k]});
      if (is_turned) add_unitary(bases_[k], {chain_[k]});
    }
  }

  void add_matchgates(int count) {
    for (; count > 0 && size() > 1; --count) {
      const int k = rng_.integer(0, size() - 2);
      const ComplexMatrix turn = ComplexMatrix::NullaryExpr(4, 4, [&](Index i, Index j) {
        return bases_[k](i % 2, j % 2) * bases_[k + 1](i / 2, j / 2);
      });
      const ComplexMatrix gate = random_matchgate(0, rng_).unitary();
      add_unitary(turn * gate * turn.adjoint(), {chain_[k], chain_[k + 1]});
    }
  }

  void add_other_gate(int widest) {
    const int kind = rng_.integer(0, 5);
    const int width = rng_.integer(1, std::min(widest, size()));
    if (kind == 0) {
      add_swap();
    } else if (kind == 1) {  // Nearly the identity, so that it may be rounded or cut away.
      const double phase = std::pow(10, -rng_.uniform(0, 9));
      ComplexMatrix gate = ComplexMatrix::Identity(dimension(width), dimension(width));
      gate(gate.size() - 1) = std::polar(1.0, phase);
      add_unitary(gate, some_qubits(width));
    } else if (kind < 4) {
      add_modified(width);
    } else {
      add_unitary(random_unitary(dimension(width), rng_), some_qubits(width));
    }
  }

  /// Mostly as a router does, so that the chain follows.
  void add_swap() {
    if (size() < 2) return;
    const std::vector<int> places = rng_.permutation(size());
    add("swap", ComplexMatrix{{1, 0, 0, 0}, {0, 0, 1, 0}, {0, 1, 0, 0}, {0, 0, 0, 1}},
        {chain_[places[0]], chain_[places[1]]});
    if (rng_.integer(0, 3) > 0) std::swap(chain_[places[0]], chain_[places[1]]);
  }

  [[nodiscard]] const WrittenCircuit& circuit() const { return circuit_; }

 private:
  [[nodiscard]] int size() const { return static_cast<int>(chain_.size()); }

  std::vector<int> some_qubits(int count) {
    std::vector<int> qubits = rng_.permutation(size());
    qubits.resize(count);
    for (int& qubit : qubits) qubit = chain_[qubit];
    return qubits;
  }

  void add(const std::string& call, const ComplexMatrix& matrix, const std::vector<int>& qubits) {
    circuit_.qasm += fmt::format("{} q[{}];\n", call, fmt::join(qubits, "], q["));
    circuit_.meaning.gates.push_back({matrix, qubits});
  }

  /// The pragma's first operand is the highest bit.
  void add_unitary(const ComplexMatrix& matrix, const std::vector<int>& qubits) {
    std::vector<std::string> rows;
    for (const auto& row : matrix.rowwise()) {
      std::vector<std::string> entries;
      for (const Complex entry : row)
        entries.push_back(fmt::format("{} {:+}im", entry.real(), entry.imag()));
      rows.push_back(fmt::format("[{}]", fmt::join(entries, ", ")));
    }
    circuit_.qasm += fmt::format("#pragma braket unitary([{}]) q[{}]\n", fmt::join(rows, ", "),
                                 fmt::join(qubits.rbegin(), qubits.rend(), "], q["));
    circuit_.meaning.gates.push_back({matrix, qubits});
  }

  void add_modified(int width) {
    const double theta = rng_.uniform(-3, 3);
    const double phi = rng_.uniform(-3, 3);
    std::string call = fmt::format("r({}, {})", theta, phi);
    const Complex turned = -kI * std::sin(theta / 2);
    ComplexMatrix matrix{{std::cos(theta / 2), turned * std::polar(1.0, -phi)},
                         {turned * std::polar(1.0, phi), std::cos(theta / 2)}};
    while (matrix.rows() < dimension(width) || rng_.integer(0, 1) == 0) {
      const int kind = rng_.integer(matrix.rows() < dimension(width) ? 0 : 2, 3);
      call.insert(0, std::array{"negctrl @ ", "ctrl @ ", "inv @ ", "pow(2) @ "}[kind]);
      if (kind < 2) matrix = with_control(matrix, kind);
      if (kind == 2) matrix.adjointInPlace();
      if (kind == 3) matrix *= ComplexMatrix(matrix);
    }
    add(call, matrix, some_qubits(width));
  }

  Rng& rng_;
  WrittenCircuit circuit_;
  std::vector<int> chain_;  // The qubit of each mode.
  std::vector<ComplexMatrix> bases_;
};

}  // namespace

WrittenCircuit random_written_circuit(int qubits, int widest, int other_gates, Rng& rng) {
  CircuitWriter writer(qubits, rng);
  for (int gate = 0; gate <= other_gates; ++gate) {
    if (gate > 0) writer.add_other_gate(widest);
    writer.add_matchgates(rng.integer(0, qubits));
    if (rng.integer(0, 1) == 0) writer.add_swap();
  }
  return writer.circuit();
}

}  // namespace tdoped
