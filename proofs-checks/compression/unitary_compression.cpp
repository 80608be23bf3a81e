#include "compression/support.h"
#include "near.h"

namespace tdoped::checks {
namespace {

void generate(Draw& draw) { draw_doped_circuit(draw, draw.up_to(10, 15)); }

void evaluate(const Record& instance, Rng& rng, Evidence& evidence) {
  const DopedCircuit circuit = make_doped_circuit(instance, rng);
  const int kappa_t = instance.integer("kappa") * instance.integer("gates");
  const CompressedUnitary parts = compress_unitary(circuit);
  const int bound = (kappa_t + 1) / 2;
  evidence.claim.vanishes("same unitary", mismatch(circuit, parts.circuit(), rng));
  counted(evidence, "qubits touched", qubits_touched(circuit, parts, rng), bound,
          bound >= circuit.modes);
}

const RegisterClaim registration({
    .id = "unitary-compression",
    .topic = "Compression",
    .paper = {26},
    .statement = "A (t, κ)-doped unitary is G_A (u ⊗ 1) G_B, with u on ⌈κt/2⌉ qubits.",
    .control = "u leaves the last of those qubits alone.",
    .generate = generate,
    .evaluate = evaluate,
});

}  // namespace
}  // namespace tdoped::checks
