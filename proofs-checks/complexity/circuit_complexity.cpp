#include "dense.h"
#include "near.h"

#include "tdoped/circuits/compiler.h"
#include "tdoped/circuits/compression.h"

namespace tdoped::checks {
namespace {

void evaluate(const Record& instance, Rng& rng, Evidence& evidence) {
  const DopedCircuit circuit = make_doped_circuit(instance, rng);
  const int kappa_t = instance.integer("kappa") * instance.integer("gates");
  const double n = circuit.modes;
  const double t = instance.number("gates");
  const double m = std::min(n, std::ceil(kappa_t / 2.0));
  const QubitCircuit compiled = compile_gate_by_gate(compress_unitary(circuit).circuit());
  bounded(evidence, "our count of two-qubit gates", compiled.two_qubit_gates(),
          n * (n - 1) + (t + 1) * m * (m - 1) / 2 + t, {.control = 0.86, .vacuous = t == 0});
  if (n <= 10) evidence.claim.vanishes("same unitary", mismatch(circuit, compiled, rng));
}

const RegisterClaim registration({
    .id = "circuit-complexity",
    .topic = "Circuit complexity",
    .paper = {30},
    .statement = "With κ ≤ 4 and m = min(n, ⌈κt/2⌉), the paper's construction has at most n(n − "
                 "1) + (t + 1) m(m − 1)/2 + t neighbour gates: O(n² + t³), and never more than "
                 "O(n²t).",
    .control = "0.86 of those gates are enough for it.",
    .generate = draw_wide_doped_circuit,
    .evaluate = evaluate,
});

}  // namespace
}  // namespace tdoped::checks
