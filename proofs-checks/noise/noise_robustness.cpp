#include "learners.h"
#include "near.h"

namespace tdoped::checks {
namespace {

void generate(Draw& draw) {
  if (draw.choice("state", {"drawn", "level-crossing"}) == "drawn") {
    draw_learning_size(draw);
    draw_compressible(draw);
    draw.choice("noise", {"coherent", "mixture", "flip"});
  } else {
    draw_level_crossing(draw);
    draw.real("overshoot", 0.01, 1);
  }
  draw.real("epsilon", 0.05, 1);
  draw.real("delta", 0.001, 0.1);
}

ComplexMatrix noisy_state(const Record& instance, double noise, Rng& rng) {
  if (instance.text("state") == "drawn") return make_perturbed(instance, noise, rng);
  // The noise fills an empty mode, until that is just fuller than the modes of the core.
  CompressedState state =
      make_level_crossing(instance, noise / (1 + instance.number("overshoot")), rng);
  const ComplexMatrix clean = density_matrix(state.to_vector());
  state.frame.rightCols<1>() *= -1;
  return (1 - noise) * clean + noise * density_matrix(state.to_vector());
}

void evaluate(const Record& instance, Rng& rng, Evidence& evidence) {
  const int n = instance.integer("n");
  const int t = instance.integer("t");
  const double epsilon = instance.number("epsilon");
  const double delta = instance.number("delta");
  const ComplexMatrix density = noisy_state(instance, epsilon * epsilon / (4 * (n - t)), rng);
  bounded(evidence, "step: ε_t ≤ ε/2", dense_spectrum(density).distance_upper(t), epsilon / 2,
          {.rounding = 1e-7});

  const auto source = simulated_source(MixedState::from_density_matrix(density), rng.bits());
  const std::vector<double> distances = repeat(30, [&] {
    return dense_distance(learn_with_theorem_budget(*source, {t, epsilon / 2, delta, true}).state,
                          density);
  });
  evidence.claim.probably("distance", distances, epsilon, delta).vacuous_if(epsilon >= 1);
  evidence.control.probably("distance, at 0.55", distances, 0.55 * epsilon, delta);
}

const RegisterClaim registration({
    .id = "noise-robustness",
    .topic = "Noise robustness",
    .paper = {58},
    .statement = "A state within ε²/(4(n − t)) of a t-compressible one is learned to ε with "
                 "probability 1 − δ, by Algorithm 3 at accuracy ε/2. The conclusion survives the"
                 " correction of Theorem 57, with the printed constants.",
    .control = "It is learned to 0.55 ε; and its ε_t is at most 0.95 ε/2.",
    .generate = generate,
    .evaluate = evaluate,
});

}  // namespace
}  // namespace tdoped::checks
