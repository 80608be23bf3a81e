#include "dense.h"

#include "tdoped/circuits/random_circuits.h"
#include "tdoped/learning/simulator.h"
#include "tdoped/learning/unitaries.h"
#include "tdoped/linalg/decompositions.h"

namespace tdoped::checks {
namespace {

void generate(Draw& draw) {
  draw.integer("m", 0, std::min(draw.integer("n", 1, draw.up_to(3, 5)), 2));
  draw.choice("core", {"any", "even", "odd"});
  draw.real("angle", 1e-3, 3);
  draw.real("first_shots", 10, 1e9);
  draw.real("second_shots", 100, 1e10);
  draw.real("delta", 0.001, 0.1);
}

/// G_A (u (x) 1) G_B. A small angle leaves the core hard to tell from the other modes.
DopedCircuit make_unitary(const Record& instance, Rng& rng) {
  const int n = instance.integer("n");
  const int m = instance.integer("m");
  DopedCircuit circuit{n, {random_orthogonal(n, rng)}};
  if (m > 0) {
    const std::vector<int> qubits = m == 1 ? std::vector{0} : std::vector{0, 1};
    const ComplexMatrix drawn = rng.complex_normal_matrix(dimension(m), dimension(m));
    ComplexMatrix generator = instance.number("angle") / 2 * (drawn + drawn.adjoint());
    if (instance.text("core") != "any") {
      const ComplexMatrix parity =
          to_matrix(m == 1 ? pauli('Z', 0) : pauli('Z', 0) * pauli('Z', 1), qubits);
      generator = (generator + parity * generator * parity) / 2;
    }
    ComplexMatrix core = exp_i(generator);
    if (instance.text("core") == "odd") core *= to_matrix(pauli('X', 0), qubits);
    circuit.steps.emplace_back(majorana_gate({core, qubits}));
  }
  circuit.steps.emplace_back(random_orthogonal(n, rng));
  return circuit;
}

void evaluate(const Record& instance, Rng& rng, Evidence& evidence) {
  const UnitaryGoal goal{.core_qubits = instance.integer("m"), .delta = instance.number("delta")};
  const DopedCircuit circuit = make_unitary(instance, rng);
  const auto choi = simulated_source(choi_state(circuit), rng.bits());
  bool vacuous = false;
  Shots refusals = 0;
  const std::vector<double> shares = repeat(20, [&] {
    const LearnedUnitary learned =
        learn_unitary(*choi, goal, to_shots(instance.number("first_shots")),
                      to_shots(instance.number("second_shots")));
    vacuous = vacuous || learned.distance_bound >= 1;
    refusals += learned.suggested_qubits > goal.core_qubits ? 1 : 0;
    return diamond_distance(circuit, learned.unitary.circuit()).upper /
           (learned.distance_bound + 1e-7);
  });
  evidence.claim.probably("diamond distance", shares, 1, goal.delta).vacuous_if(vacuous);
  evidence.claim.rarely("a core that is large enough is refused", refusals, 20, goal.delta);
  if (!vacuous) evidence.control.probably("0.45 of the bound", shares, 0.45, goal.delta);
}

const RegisterClaim registration({
    .id = "unitary-learning",
    .topic = "Beyond the paper: learning unitaries",
    .statement = "For a unitary whose core has at most m qubits, of any parity or none, our bound "
                 "covers the diamond distance to the learned circuit with probability 1 − δ, for "
                 "any number of queries.",
    .control = "0.45 of the bound covers it. A rotation of one qubit reaches a half.",
    .generate = generate,
    .evaluate = evaluate,
});

}  // namespace
}  // namespace tdoped::checks
