#include "tdoped/circuits/compiler.h"

#include "support.h"

#include "tdoped/circuits/random_circuits.h"
#include "tdoped/circuits/recognition.h"
#include "tdoped/gaussian/random_gaussian.h"

namespace tdoped {
namespace {

void expect_neighbour_gates(const QubitCircuit& circuit) {
  for (const QubitGate& gate : circuit.gates) {
    ASSERT_LE(gate.qubits.size(), 2);
    EXPECT_EQ(gate.qubits.back() - gate.qubits.front(), std::ssize(gate.qubits) - 1);
  }
}

TEST(Compiler, KeepsTheWholeUnitaryAndTheState) {
  Rng rng(1);
  for (const int n : {1, 2, 3, 4, 5, 5, 6, 6, 9, 14}) {
    const int kappa = n > 6 ? 4 : rng.integer(1, std::min(2 * n, 7));
    const DopedCircuit circuit = random_doped_circuit(n, n > 6 ? 2 : rng.integer(0, 3), kappa, rng);
    // Random columns with one common phase stand for the whole unitary where that is too large.
    const ComplexMatrix inputs =
        n <= 6 ? oracle::identity(n) : rng.complex_normal_matrix(dimension(n), 2).normalized();
    const ComplexMatrix expected = oracle::apply(circuit, inputs);
    for (const QubitCircuit& compiled : {compile(circuit), compile_gate_by_gate(circuit)}) {
      expect_neighbour_gates(compiled);
      ComplexMatrix outputs = inputs;
      compiled.apply(outputs);
      EXPECT_LT(oracle::distance(outputs, expected), 1e-9) << n << " " << kappa;
    }
    ComplexMatrix state = oracle::vacuum(n);
    compile(circuit, CompileTarget::kState).apply(state);
    EXPECT_LT(oracle::distance(state, oracle::apply(circuit, oracle::vacuum(n))), 1e-9) << n;
  }
}

TEST(Compiler, HandlesGatesWithStringsBetweenGaussianLayers) {
  Rng rng(2);
  for (int trial = 0; trial < 10; ++trial) {
    DopedCircuit circuit{.modes = 6};
    for (const QubitGate& gate : random_clifford_t_circuit(6, 4, rng).gates) {
      circuit.steps.emplace_back(random_orthogonal(6, rng));
      circuit.steps.emplace_back(majorana_gate(gate));
    }
    EXPECT_LT(oracle::distance(oracle::apply(compile(circuit), oracle::identity(6)),
                               oracle::apply(circuit, oracle::identity(6))),
              1e-9);
  }
}

TEST(Compiler, MeetsItsBoundAt32Qubits) {
  Rng rng(3);
  const DopedCircuit circuit = recognise(random_matchgate_circuit(32, 11 * 496, 10, rng));
  ASSERT_EQ(circuit.non_gaussian_count(), 10);
  const int unitary = compile(circuit).two_qubit_gates();
  EXPECT_LE(unitary, 496 + 2 * 32 * 10);
  EXPECT_LT(compile(circuit, CompileTarget::kState).two_qubit_gates(), unitary);
}

TEST(Compiler, NeverLengthensANeighbourCircuit) {
  Rng rng(4);
  for (int gates = 1; gates < 40; gates += 3) {
    QubitCircuit circuit = random_matchgate_circuit(7, gates, gates / 3, rng);
    circuit.gates[rng.integer(0, gates - 1)].matrix = random_unitary(4, rng);
    for (const CompileTarget target : {CompileTarget::kUnitary, CompileTarget::kState}) {
      EXPECT_LE(compile(recognise(circuit), target).two_qubit_gates(), gates);
    }
  }
}

}  // namespace
}  // namespace tdoped
