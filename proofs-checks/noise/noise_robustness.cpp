#include "dense.h"

#include "tdoped/learning/learner.h"
#include "tdoped/learning/simulator.h"

namespace tdoped::checks {
namespace {

void generate(Draw& draw) {
  draw.integer("t", 0, std::min(3, draw.integer("n", 1, draw.up_to(4, 6)) - 1));
  draw_compressible(draw);
  draw.choice("noise", {"coherent", "mixture", "flip"});
  draw.real("epsilon", 0.05, 1);
  draw.real("delta", 0.001, 0.1);
}

void evaluate(const Record& instance, Rng& rng, Evidence& evidence) {
  const int n = instance.integer("n");
  const int t = instance.integer("t");
  const double epsilon = instance.number("epsilon");
  const double delta = instance.number("delta");
  const auto distances = [&](const ComplexMatrix& density) {
    const auto source = simulated_source(MixedState::from_density_matrix(density), rng.bits());
    return repeat(30, [&] {
      return dense_distance(learn_with_theorem_budget(*source, {t, epsilon / 2, delta, true}).state,
                            density);
    });
  };
  const ComplexMatrix density = make_perturbed(instance, epsilon * epsilon / (4 * (n - t)), rng);
  evidence.claim.at_most("ε_t", dense_spectrum(density).distance_upper(t), epsilon / 2, 1e-7);
  evidence.claim.probably("distance", distances(density), epsilon, delta);
  evidence.control.probably("noise of 2ε",
                            distances(make_perturbed(instance, std::min(1.0, 2 * epsilon), rng)),
                            epsilon, delta);
}

const RegisterClaim registration({
    .id = "noise-robustness",
    .topic = "Noise robustness",
    .paper = {58},
    .statement = "A state within ε²/(4(n − t)) of a t-compressible one is learned to ε with "
                 "probability 1 − δ, by Algorithm 3 at accuracy ε/2. The conclusion survives the"
                 " correction of Theorem 57, with the printed constants.",
    .control = "A state within 2ε is learned to ε.",
    .generate = generate,
    .evaluate = evaluate,
});

}  // namespace
}  // namespace tdoped::checks
