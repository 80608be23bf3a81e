#include "dense.h"

#include "tdoped/circuits/compression.h"

namespace tdoped::checks {
namespace {

void generate(Draw& draw) { draw_doped_circuit(draw, draw.up_to(10, 16)); }

void evaluate(const Record& instance, Rng& rng, Evidence& evidence) {
  const DopedCircuit circuit = make_doped_circuit(instance, rng);
  const int kappa_t = instance.integer("kappa") * instance.integer("gates");
  const StateVector output = applied(circuit, StateVector(circuit.modes));
  const CompressedState compressed = compress_state(circuit);
  evidence.claim.vanishes("same state", trace_distance(compressed.to_vector(), output));
  evidence.claim.at_most("core modes", compressed.core.modes(), kappa_t);
  const int nullity = dense_spectrum(output).nullity();
  evidence.claim.at_most("nullity", nullity, kappa_t);
  evidence.control.at_most("one mode fewer", nullity, std::max(0, kappa_t - 1));
}

const RegisterClaim registration({
    .id = "state-compression",
    .topic = "Compression",
    .paper = {3, 27},
    .statement = "A state made by Gaussian unitaries and t gates on κ Majoranas each is G(φ ⊗ "
                 "0…0), with φ on κt modes.",
    .control = "One mode fewer is enough.",
    .generate = generate,
    .evaluate = evaluate,
});

}  // namespace
}  // namespace tdoped::checks
