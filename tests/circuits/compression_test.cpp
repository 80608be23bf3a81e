#include "tdoped/circuits/compression.h"

#include "support.h"

#include "tdoped/circuits/random_circuits.h"
#include "tdoped/gaussian/random_gaussian.h"
#include "tdoped/linalg/decompositions.h"
#include "tdoped/linalg/symplectic.h"

namespace tdoped {
namespace {

ComplexMatrix matrix_of(const DopedCircuit& circuit) {
  return oracle::apply(circuit, oracle::identity(circuit.modes));
}

double number_change(const DopedCircuit& circuit) {
  MajoranaSum sum;
  for (int k = 0; k < circuit.modes; ++k) sum += creation(k) * annihilation(k);
  const ComplexMatrix number = oracle::apply(sum, oracle::identity(circuit.modes));
  const ComplexMatrix unitary = matrix_of(circuit);
  return (number * unitary - unitary * number).norm();
}

void expect_parts(const DopedCircuit& circuit, int qubits, bool conserving) {
  const int n = circuit.modes;
  ASSERT_EQ(number_change(circuit) < 1e-9, conserving);
  const CompressedUnitary parts = compress_number_preserving(circuit);
  EXPECT_EQ(parts.inner.modes, qubits);
  EXPECT_LT(oracle::distance(matrix_of(parts.circuit()), matrix_of(circuit)), 1e-9);
  EXPECT_LT(number_change({n, {parts.before}}), 1e-9);
  if (!conserving) return;
  EXPECT_LT(number_change({n, {parts.after}}), 1e-9);
  if (qubits > 0) {
    EXPECT_LT(number_change(parts.inner), 1e-9);
  }
}

/// A controlled phase on modes 0 and 1, then `extra` in the same gate, then the Gaussian `undo`.
DopedCircuit with_gate(const MajoranaSum& extra, const RealMatrix& undo, Rng& rng) {
  const int n = mode_count(undo);
  QubitCircuit phase{.qubits = n};
  phase.add("cp", {0, 1}, {1.0});
  return {n,
          {to_symplectic(random_unitary(n, rng)),
           NonGaussianGate{extra * majorana_gate(phase.gates[0]).unitary}, undo,
           to_symplectic(random_unitary(n, rng))}};
}

TEST(NumberPreserving, GatesThatConserveTheNumberNeedHalfTheQubits) {
  Rng rng(1);
  for (const int t : {0, 1, 2, 3, 4})
    expect_parts(random_number_preserving_circuit(6, t, rng), std::min(6, 2 * t), true);
}

TEST(NumberPreserving, NearlyEqualGatesKeepTheSmallerCore) {
  Rng rng(2);
  for (const double step : {1e-4, 1e-7, 1e-10, 1e-13, 0.0}) {
    DopedCircuit circuit = random_number_preserving_circuit(6, 1, rng);
    const ComplexMatrix hopping = rng.complex_normal_matrix(6, 6);
    const DopedCircuit::Step gate = circuit.steps[1];
    circuit.steps[2] = to_symplectic(exp_i(step * (hopping + hopping.adjoint())));
    circuit.steps.push_back(gate);
    expect_parts(circuit, 4, true);
  }
}

TEST(NumberPreserving, OnlyTheWholeCircuitHasToConserveIt) {
  Rng rng(3);
  for (const int other : {2, 7}) {  // Within the gate's four Majoranas, and a fifth.
    RealMatrix undo = RealMatrix::Identity(12, 12);
    const std::vector<int> pair{0, other};
    undo(pair, pair) = RealMatrix{{std::cos(0.6), -std::sin(0.6)}, {std::sin(0.6), std::cos(0.6)}};
    const MajoranaSum turn = MajoranaSum(std::cos(0.3)) + std::sin(0.3) * majoranas({0, other});
    expect_parts(with_gate(turn, undo, rng), other == 2 ? 2 : 3, true);
  }
  RealMatrix reflection = -RealMatrix::Identity(12, 12);
  reflection(7, 7) = 1;
  expect_parts(with_gate(majoranas({7}), reflection, rng), 3, true);
}

TEST(NumberPreserving, OtherCircuitsGetAtMostKappaTQubits) {
  Rng rng(4);
  expect_parts(random_doped_circuit(6, 1, 4, rng), 4, false);
  // Its Gaussian layers conserve the number, so only a dense vector shows that the gate does not.
  const MajoranaSum extra = MajoranaSum(0.6) + 0.8 * majoranas({5, 7});
  expect_parts(with_gate(extra, RealMatrix::Identity(12, 12), rng), 6, false);
  // Here the gate's five Majoranas lie on three modes, whatever it does to the number.
  const MajoranaSum paired = MajoranaSum(0.6) + 0.8 * majoranas({0, 7});
  expect_parts(with_gate(paired, RealMatrix::Identity(12, 12), rng), 3, false);
}

TEST(NumberPreserving, AStateKeepsTheCoreOfTheorem27) {
  Rng rng(5);
  EXPECT_EQ(compress_state(random_number_preserving_circuit(6, 1, rng)).core.modes(), 4);
}

}  // namespace
}  // namespace tdoped
