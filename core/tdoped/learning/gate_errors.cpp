#include "tdoped/learning/gate_errors.h"

#include <algorithm>
#include <array>

#include "tdoped/base/bits.h"
#include "tdoped/base/interrupt.h"
#include "tdoped/circuits/compiler.h"
#include "tdoped/circuits/gates/flatten.h"
#include "tdoped/circuits/gates/two_qubit.h"

namespace tdoped::detail {
namespace {

/// With that probability, the two qubits are replaced by the maximally mixed state.
void depolarise_pair(double probability, const std::vector<int>& pair, ComplexMatrix& density) {
  const Index both = dimension(pair[0]) | dimension(pair[1]);
  const std::array<Index, 4> offsets{0, dimension(pair[0]), dimension(pair[1]), both};
  const ComplexMatrix before = density;
  density *= 1 - probability;
  for (Index column = 0; column < density.cols(); ++column) {
    for (Index row = 0; row < density.rows() && (column & both) == 0; ++row) {
      if ((row & both) != 0) continue;
      Complex trace = 0;
      for (const Index offset : offsets) trace += before(row + offset, column + offset);
      for (const Index offset : offsets)
        density(row + offset, column + offset) += probability / 4 * trace;
    }
  }
}

/// Gives the diagonal after turns[k] on each qubit k. Reading the top qubit leaves two smaller
/// matrices, so most of the calls are tiny, and all that they share is made once.
class TurnedReader {
 public:
  explicit TurnedReader(const std::vector<OneQubit>& turns) {
    for (const OneQubit& turn : turns) {
      const auto mix = [&](Index i) -> OneQubit {
        return turn.row(i).transpose() * turn.row(i).conjugate();
      };
      const Index half = Index{1} << levels_.size();
      levels_.push_back({{mix(0), mix(1)}, ComplexMatrix(half, half)});
    }
  }

  void read(const ComplexMatrix& density, Eigen::Ref<RealVector> outcomes) {
    const Index half = density.rows() / 2;
    auto& [mixes, rest] = levels_[qubit_count(half)];
    for (const Index outcome : {0, 1}) {
      const OneQubit mix = mixes[outcome];
      for (Index j = 0; j < half; ++j) {
        for (Index i = 0; i < half; ++i) {
          rest(i, j) = mix(0, 0) * density(i, j) + mix(0, 1) * density(i, half + j) +
                       mix(1, 0) * density(half + i, j) + mix(1, 1) * density(half + i, half + j);
        }
      }
      if (half == 1) {
        outcomes[outcome] = std::max(0.0, rest(0, 0).real());
      } else {
        read(rest, outcomes.segment(outcome * half, half));
      }
    }
  }

 private:
  struct Level {
    std::array<OneQubit, 2> mixes;  ///< The weights of the four blocks, for each outcome.
    ComplexMatrix rest;
  };
  std::vector<Level> levels_;
};

}  // namespace

QubitCircuit pairing_circuit(const Pairing& pairing) {
  return compile_gate_by_gate({static_cast<int>(pairing.size() / 2), {pairing_rotation(pairing)}});
}

QubitCircuit undoing_circuit(const RealMatrix& frame) {
  return compile_gate_by_gate({mode_count(frame), {RealMatrix(frame.transpose())}});
}

int cx_count(const QubitCircuit& circuit) { return flattened(circuit).two_qubit_gates(); }

// Depolarising a pair commutes with every gate on it, so the cx of one gate are taken together.
ComplexMatrix after_noisy_gates(ComplexMatrix density, const QubitCircuit& circuit,
                                const GateFault& fault) {
  for (const QubitGate& gate : circuit.gates) {
    check_interrupt();
    if (gate.qubits.size() == 1 || !fault.any()) {
      conjugate(gate.matrix, gate.qubits, density);
      continue;
    }
    const bool is_pair = gate.qubits.size() == 2;  // Any other is refused.
    ComplexMatrix faulty = TwoQubit::Identity();
    double untouched = 1;
    for (const QubitGate& part :
         flattened({2, {{gate.matrix, is_pair ? std::vector{0, 1} : gate.qubits}}}).gates) {
      apply_qubit_gate(part.matrix, part.qubits, faulty);
      if (part.qubits.size() == 1) continue;
      if (fault.unitary) apply_qubit_gate(*fault.unitary, part.qubits, faulty);
      untouched *= 1 - fault.depolarising;
    }
    conjugate(faulty, gate.qubits, density);
    if (untouched < 1) depolarise_pair(1 - untouched, gate.qubits, density);
  }
  return density;
}

RealVector noisy_outcomes(const ComplexMatrix& density, const QubitCircuit& circuit,
                          const GateFault& fault) {
  std::vector<OneQubit> turns(circuit.qubits, OneQubit::Identity());
  auto end = circuit.gates.end();
  for (; end != circuit.gates.begin() && end[-1].qubits.size() == 1; --end)
    turns[end[-1].qubits[0]] *= end[-1].matrix;
  RealVector outcomes(density.rows());
  TurnedReader reader(turns);
  if (end == circuit.gates.begin()) {
    reader.read(density, outcomes);
  } else {
    reader.read(after_noisy_gates(density, {circuit.qubits, {circuit.gates.begin(), end}}, fault),
                outcomes);
  }
  return outcomes;
}

}  // namespace tdoped::detail
