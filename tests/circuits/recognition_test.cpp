#include "tdoped/circuits/recognition.h"

#include <numbers>

#include <fmt/format.h>

#include "support.h"

#include "tdoped/circuits/random_circuits.h"
#include "tdoped/gaussian/random_gaussian.h"

namespace tdoped {
namespace {

using std::numbers::pi;

/// A hop between a and b in one of three spellings, with its angle cut to `digits`.
void add_spelled_matchgate(QubitCircuit& c, int a, int b, Rng& rng, int digits = 17) {
  const auto printed = [&](double x) { return std::stod(fmt::format("{:.{}g}", x, digits)); };
  const double angle = rng.uniform(-pi, pi);
  const int spelling = rng.integer(0, 2);
  c.add("rz", {a}, {rng.normal()});
  if (spelling == 0) {  // A phased iSWAP, as Cirq spells it.
    c.add("cx", {a, b});
    c.add("u2", {a}, {0, printed(pi)});
    for (const double sign : {1, -1}) {
      c.add("cx", {b, a});
      c.add("rz", {a}, {sign * angle});
    }
    c.add("h", {a});
    c.add("cx", {a, b});
    return;
  }
  for (const double sign : {1, -1}) {  // ryy and rxx, as Qiskit spells them.
    for (const int q : {a, b}) c.add(spelling == 1 ? "rx" : "ry", {q}, {printed(sign * pi / 2)});
    if (sign < 0) break;
    c.add("cx", {a, b});
    c.add("rz", {b}, {angle});
    c.add("cx", {a, b});
  }
}

QubitCircuit spelled_brick_wall(int n, int layers, Rng& rng, int digits = 17) {
  QubitCircuit circuit{n};
  for (int layer = 0; layer < layers; ++layer) {
    circuit.add(layer % 2 == 0 ? "x" : "y", {rng.integer(0, n - 1)});
    for (int q = layer % 2; q + 1 < n; q += 2) {
      const int up = rng.integer(0, 1);
      add_spelled_matchgate(circuit, q + up, q + 1 - up, rng, digits);
    }
  }
  return circuit;
}

/// As a transpiler leaves it: each run of one-qubit gates is one gate, across blocks.
QubitCircuit with_merged_singles(const QubitCircuit& circuit) {
  QubitCircuit merged{circuit.qubits};
  std::vector<Index> open(circuit.qubits, -1);
  for (const QubitGate& gate : circuit.gates) {
    if (gate.qubits.size() == 1 && open[gate.qubits[0]] >= 0) {
      merged.gates[open[gate.qubits[0]]].matrix.applyOnTheLeft(gate.matrix);
      continue;
    }
    for (const int q : gate.qubits)
      open[q] = gate.qubits.size() == 1 ? std::ssize(merged.gates) : -1;
    merged.gates.push_back(gate);
  }
  return merged;
}

double operator_error(const QubitCircuit& circuit, const DopedCircuit& doped) {
  const ComplexMatrix one = oracle::identity(circuit.qubits);
  return oracle::distance(oracle::apply(doped, one), oracle::apply(circuit, one)) / one.norm();
}

TEST(Recognition, KeepsTheUnitaryOfAnyCircuit) {
  Rng rng(1);
  for (int trial = 0; trial < 40; ++trial) {
    const int n = rng.integer(2, 5);
    QubitCircuit circuit = spelled_brick_wall(n, 2, rng);
    for (const QubitGate& gate : random_clifford_t_circuit(n, trial % 8, rng).gates) {
      circuit.gates.insert(
          circuit.gates.begin() + rng.integer(0, static_cast<int>(circuit.gates.size())), gate);
    }
    circuit.add(std::array{"cp", "crx", "rzz", "rxx"}[trial % 4], {n - 1, 0}, {rng.normal()});
    EXPECT_LT(operator_error(circuit, recognise(circuit)), 1e-12) << trial;
  }
}

TEST(Recognition, FindsSpelledMatchgatesAt200Qubits) {
  Rng rng(2);
  const QubitCircuit circuit = spelled_brick_wall(200, 30, rng);
  EXPECT_EQ(recognise(circuit).non_gaussian_count(), 0);
  EXPECT_EQ(recognise(with_merged_singles(circuit)).non_gaussian_count(), 0);
  EXPECT_EQ(recognise(spelled_brick_wall(200, 30, rng, 8)).non_gaussian_count(), 0);
}

TEST(Recognition, PrintedDigitsGoIntoTheBound) {
  Rng rng(3);
  const QubitCircuit circuit = spelled_brick_wall(5, 6, rng, 8);
  const DopedCircuit doped = recognise(circuit);
  EXPECT_EQ(doped.non_gaussian_count(), 0);
  EXPECT_GT(operator_error(circuit, doped), 1e-9);
  EXPECT_LE(operator_error(circuit, doped), doped.rounding_error);
  EXPECT_GE(simulate(doped).error_bound, doped.rounding_error);
}

TEST(Recognition, OneStrayGateDoesNotSpoilTheRest) {
  Rng rng(4);
  QubitCircuit circuit = spelled_brick_wall(12, 4, rng);
  circuit.add("rx", {0}, {0.7});
  circuit.add("cz", {9, 2});
  for (const QubitGate& gate : spelled_brick_wall(12, 8, rng).gates) circuit.gates.push_back(gate);
  EXPECT_EQ(recognise(circuit).non_gaussian_count(), 2);
}

TEST(Recognition, KnowsTheKappaOfDistantGates) {
  const auto kappa = [](const char* name, const std::vector<double>& angles) {
    QubitCircuit circuit{9};
    circuit.add("x", {1});
    circuit.add(name, {1, 7}, angles);
    for (const auto& step : recognise(circuit).steps) {
      if (const auto* gate = std::get_if<NonGaussianGate>(&step))
        return support(gate->unitary).size();
    }
    return std::size_t{0};
  };
  EXPECT_EQ(kappa("cp", {0.3}), 4);
  EXPECT_EQ(kappa("cp", {0}), 0);
  EXPECT_EQ(kappa("xx_plus_yy", {0.3, 0.1}), 14);
}

TEST(Recognition, OneQubitGatesAfterADistantPhaseAreCarriedOn) {
  QubitCircuit circuit{.qubits = 6};
  circuit.add("cp", {1, 4}, {0.7});
  circuit.add("u3", {1}, {0.3, 1.1, 2.0});
  circuit.add("u3", {4}, {1.3, 0.4, 0.9});
  circuit.add("cp", {1, 4}, {0});  // Takes them into the block.
  circuit.add("cp", {1, 2}, {0});  // Ends it.
  circuit.add("cp", {4, 5}, {0});
  circuit.add("u3", {1}, {-0.3, -2.0, -1.1});
  circuit.add("u3", {4}, {-1.3, -0.9, -0.4});
  std::size_t kappa = 0;
  for (const DopedCircuit::Step& step : recognise(circuit).steps) {
    if (const auto* gate = std::get_if<NonGaussianGate>(&step))
      kappa += support(gate->unitary).size();
  }
  EXPECT_EQ(kappa, 4);
}

}  // namespace
}  // namespace tdoped
