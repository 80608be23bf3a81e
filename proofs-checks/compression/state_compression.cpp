#include "dense.h"
#include "near.h"

#include "tdoped/circuits/compression.h"

namespace tdoped::checks {
namespace {

/// Most cases have kappa >= 3 and 0 < kappa t < n. The others take any sizes.
void generate(Draw& draw) {
  const int most = draw.up_to(10, 16);
  const int kappa = draw.integer("kappa", 1, 6);
  if (kappa < 3) {
    draw.integer("gates", 0, draw.up_to(3, 5));
    draw.integer("n", 1, most);
  } else {
    draw.integer("n", kappa * draw.integer("gates", 1, (most - 1) / kappa) + 1, most);
  }
}

void evaluate(const Record& instance, Rng& rng, Evidence& evidence) {
  const DopedCircuit circuit = make_doped_circuit(instance, rng);
  const int kappa_t = instance.integer("kappa") * instance.integer("gates");
  const StateVector output = applied(circuit, StateVector(circuit.modes));
  const CompressedState compressed = compress_state(circuit);
  evidence.claim.vanishes("same state", trace_distance(compressed.to_vector(), output));

  StateVector undone = output;
  undone.apply_gaussian(compressed.frame.transpose());
  while (undone.modes() > 0 && undone.top_weight() < 1e-18) undone.resize(undone.modes() - 1);
  const bool vacuous = kappa_t >= circuit.modes;
  counted(evidence, "occupied modes", undone.modes(), kappa_t, vacuous);
  counted(evidence, "nullity", dense_spectrum(output).nullity(), kappa_t, vacuous);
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
