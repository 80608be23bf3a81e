#include "dense.h"

#include "tdoped/circuits/compression.h"
#include "tdoped/circuits/random_circuits.h"

namespace tdoped::checks {
namespace {

void generate(Draw& draw) {
  draw.integer("n", 2, draw.up_to(10, 15));
  draw.integer("gates", 0, 3);
}

void evaluate(const Record& instance, Rng& rng, Evidence& evidence) {
  const int n = instance.integer("n");
  const int gates = instance.integer("gates");
  const DopedCircuit circuit = random_number_preserving_circuit(n, gates, rng);
  const auto change = [&](const DopedCircuit& part) {
    return commutator(part, particle_number(part.modes), rng);
  };
  const CompressedUnitary parts = compress_number_preserving(circuit);
  evidence.claim.vanishes("same unitary", mismatch(circuit, parts.circuit(), rng));
  evidence.claim.at_most("qubits", parts.inner.modes, 4 * gates);
  evidence.claim.vanishes("number change", change({n, {parts.before}}) + change(parts.inner) +
                                               change({n, {parts.after}}));
  if (gates == 0) return;
  // These gates act on whole modes, so u in fact needs only half of its qubits; but no fewer.
  const DopedCircuit narrow = compress_unitary(circuit).inner;
  evidence.control.vanishes("fewer than half",
                            commutator(narrow, to_majorana(pauli('Z', narrow.modes - 1)), rng));
}

const RegisterClaim registration({
    .id = "number-preserving-compression",
    .topic = "Compression",
    .paper = {29},
    .statement = "If every gate conserves the particle number, so can G_A, G_B and u, with u on "
                 "κt qubits.",
    .control = "u fits on fewer than κt/2 qubits.",
    .generate = generate,
    .evaluate = evaluate,
});

}  // namespace
}  // namespace tdoped::checks
