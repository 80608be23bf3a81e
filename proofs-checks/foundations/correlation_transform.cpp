#include "dense.h"

namespace tdoped::checks {
namespace {

void generate(Draw& draw) {
  draw.integer("n", 1, draw.up_to(5, 8));
  draw.integer("rank", 1, 4);
  draw_frame(draw);
}

void evaluate(const Record& instance, Rng& rng, Evidence& evidence) {
  const ComplexMatrix density =
      random_density_matrix(instance.integer("n"), instance.integer("rank"), rng);
  const RealMatrix o = make_frame(instance, rng);
  const RealMatrix before = density_correlation_matrix(density);
  const RealMatrix after = density_correlation_matrix(density_matrix(MixedState{o, density}));
  evidence.claim.vanishes("residual", (after - o * before * o.transpose()).norm());
  evidence.control.vanishes("transposed", (after - o.transpose() * before * o).norm());
}

const RegisterClaim registration({
    .id = "correlation-transform",
    .topic = "Foundations",
    .paper = {15},
    .statement = "C(G ρ G†) = O C(ρ) Oᵀ for every O in O(2n) and every state ρ.",
    .control = "The same with O and Oᵀ exchanged.",
    .generate = generate,
    .evaluate = evaluate,
});

}  // namespace
}  // namespace tdoped::checks
