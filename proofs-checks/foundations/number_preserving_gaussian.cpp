#include "dense.h"

#include "tdoped/linalg/decompositions.h"
#include "tdoped/linalg/symplectic.h"

namespace tdoped::checks {
namespace {

void generate(Draw& draw) {
  draw.integer("n", 1, draw.up_to(7, 12));
  draw_frame(draw);
}

void evaluate(const Record& instance, Rng& rng, Evidence& evidence) {
  const int n = instance.integer("n");
  // A symplectic matrix, times a frame that is the identity or is most likely not symplectic.
  const RealMatrix frame = make_frame(instance, rng);
  const RealMatrix o = to_symplectic(random_unitary(n, rng)) * frame;
  const DopedCircuit gaussian{n, {o}};
  const RealMatrix omega = vacuum_correlation(n);
  const RealVector defects{{commutator(gaussian, particle_number(n), rng),
                            trace_distance(applied(gaussian, StateVector(n)), StateVector(n)),
                            (o * omega * o.transpose() - omega).norm()}};
  evidence.claim.vanishes("all hold if one does",
                          defects.minCoeff() < 1e-12 ? defects.maxCoeff() : 0);
  if (instance.text("frame") == "identity")
    evidence.claim.vanishes("all hold for U(n)", defects.maxCoeff());
  evidence.control.vanishes("determinant +1", determinant(o) > 0 ? defects[0] : 0);
}

const RegisterClaim registration({
    .id = "number-preserving-gaussian",
    .topic = "Foundations",
    .paper = {23},
    .statement = "For a Gaussian unitary these are equivalent: it conserves the particle number,"
                 " it fixes the vacuum, and its O is symplectic.",
    .control = "Determinant +1 is enough to conserve the number.",
    .generate = generate,
    .evaluate = evaluate,
});

}  // namespace
}  // namespace tdoped::checks
