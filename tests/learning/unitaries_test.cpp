#include "tdoped/learning/unitaries.h"

#include <numbers>

#include "support.h"

#include "tdoped/circuits/compiler.h"
#include "tdoped/circuits/random_circuits.h"
#include "tdoped/circuits/recognition.h"
#include "tdoped/gaussian/random_gaussian.h"
#include "tdoped/learning/simulator.h"
#include "tdoped/linalg/decompositions.h"

namespace tdoped {
namespace {

/// For unitaries that are close: the sine of half the spread of the phases of a^dag b.
double dense_diamond(const ComplexMatrix& a, const ComplexMatrix& b) {
  ComplexMatrix ratio = a.adjoint() * b;
  ratio *= std::polar(1.0, -std::arg(ratio.trace()));
  const RealVector sines = hermitian_eigenvalues((ratio - ratio.adjoint()) / (2.0 * kI));
  EXPECT_GT(hermitian_eigenvalues(ratio + ratio.adjoint()).minCoeff(), 0);
  return std::sin((std::asin(sines.maxCoeff()) - std::asin(sines.minCoeff())) / 2);
}

TEST(Unitaries, SevenQubitsWithASwapAndGatesOfAnyParityAreLearnedAsNeighbourGates) {
  Rng rng(1);
  for (const auto& [gate, qubit, core] :
       {std::tuple{"id", 0, 2}, std::tuple{"x", 3, 2}, std::tuple{"h", 0, 3}}) {
    QubitCircuit circuit = random_matchgate_circuit(7, 40, 1, rng);
    circuit.add(gate, {qubit});
    for (const QubitGate& more : random_matchgate_circuit(7, 20, 0, rng).gates)
      circuit.gates.push_back(more);
    const DopedCircuit doped = recognise(circuit);
    const LearnedUnitary learned =
        learn_unitary_certified(*simulated_source(choi_state(doped), 1), {core});
    const QubitCircuit compiled = compile(learned.unitary.circuit());
    for (const QubitGate& each : compiled.gates) {
      EXPECT_LE(each.qubits.size(), 2);
      EXPECT_LE(std::abs(each.qubits.front() - each.qubits.back()), 1);
    }
    const double distance = dense_diamond(oracle::apply(circuit, oracle::identity(7)),
                                          oracle::apply(compiled, oracle::identity(7)));
    EXPECT_LE(distance, learned.distance_bound) << gate;
    EXPECT_LE(learned.distance_bound, 0.1) << gate;
    EXPECT_NEAR(diamond_distance(doped, learned.unitary.circuit()).upper, distance, 1e-9);
    EXPECT_EQ(learned.suggested_qubits, core);
  }
}

TEST(Unitaries, EverySmallSizeIsLearnedAndACoreThatIsTooSmallIsRuledOut) {
  Rng rng(2);
  for (int n = 1; n <= 4; ++n) {
    for (int m = 0; m <= std::min(n, 2); ++m) {
      const DopedCircuit circuit = random_doped_circuit(n, m > 0 ? 1 : 0, std::max(1, 2 * m), rng);
      const auto choi = simulated_source(choi_state(circuit), 1);
      for (int core = 0; core <= std::min(n, 3); ++core) {
        const LearnedUnitary learned = learn_unitary_certified(*choi, {core});
        // With a core that suffices, the first round may be too short to rule out a smaller one.
        EXPECT_LE(learned.suggested_qubits, m);
        EXPECT_GE(learned.suggested_qubits, core < m ? m : 0);
        EXPECT_EQ(learned.distance_bound <= 0.1, core >= m);
        EXPECT_LE(diamond_distance(circuit, learned.unitary.circuit()).upper,
                  learned.distance_bound);
      }
    }
  }
}

TEST(Unitaries, TheDiamondDistanceOfKnownPairs) {
  QubitCircuit phase{2};
  phase.add("cp", {0, 1}, {0.4});
  EXPECT_NEAR(diamond_distance(recognise(phase), {2}).upper, std::sin(0.2), 1e-12);
  phase.add("x", {1});
  EXPECT_NEAR(diamond_distance(recognise(phase), {2}).lower, 1, 1e-12);

  QubitCircuit wide{30};
  for (int qubit = 0; qubit < 30; ++qubit) wide.add("rz", {qubit}, {0.01});
  const DiamondDistance gaussian = diamond_distance(recognise(wide), {30});
  EXPECT_NEAR(gaussian.lower, std::sin(0.15), 1e-9);
  EXPECT_NEAR(gaussian.upper, std::sin(0.15), 1e-9);
}

TEST(Unitaries, PastTheDenseSizeTheIntervalHoldsTheDistanceOfTheSameGatesOnFewerQubits) {
  Rng rng(3);
  for (int trial = 0; trial < 6; ++trial) {
    DopedCircuit circuit = random_doped_circuit(6, 1, 2 + trial % 3, rng);
    DopedCircuit other =
        learn_unitary(*simulated_source(choi_state(circuit), trial), {2}, 30'000, 3000)
            .unitary.circuit();
    const double exact = diamond_distance(circuit, other).upper;
    const RealMatrix scrambling = random_orthogonal(12, rng);
    for (DopedCircuit* each : {&circuit, &other}) {
      QubitCircuit gates = compile_gate_by_gate(*each);
      gates.qubits = 12;
      *each = recognise(gates, 1e-13);
      each->steps.emplace_back(scrambling);
    }
    const auto [lower, upper] = diamond_distance(circuit, other);
    EXPECT_LE(lower, exact + 1e-6);
    EXPECT_GE(upper, exact - 1e-6);
    EXPECT_LT(upper, 2 * exact);
  }
}

}  // namespace
}  // namespace tdoped
