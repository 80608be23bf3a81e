#include "learners.h"
#include "near.h"

#include "tdoped/linalg/decompositions.h"
#include "tdoped/linalg/normal_form.h"

namespace tdoped::checks {
namespace {

void generate(Draw& draw) {
  if (draw.choice("estimate", {"random", "level-crossing"}) == "random") {
    draw.integer("t", 0, draw.integer("n", 1, draw.up_to(6, 8)) - 1);
    draw_compressible(draw);
  } else {
    draw_level_crossing(draw);
    draw.real("overshoot", 1e-3, 1);
  }
  draw.real("error", 1e-6, 0.3);
}

/// A state, and the direction of the estimate's error.
std::pair<StateVector, RealMatrix> state_and_noise(const Record& instance, Rng& rng) {
  const int n = instance.integer("n");
  const int t = instance.integer("t");
  if (instance.text("estimate") == "random")
    return {make_compressible(instance, rng), random_antisymmetric(n, rng)};
  // A core mode rises and an empty one falls, by just enough to change places.
  const CompressedState state = make_level_crossing(
      instance, instance.number("error") / (1 + instance.number("overshoot")), rng);
  const RealVector shifts = RealVector::Unit(n, t - 1) - RealVector::Unit(n, t);
  return {state.to_vector(), state.frame * block_form(shifts) * state.frame.transpose()};
}

void evaluate(const Record& instance, Rng& rng, Evidence& evidence) {
  const int t = instance.integer("t");
  const double error = instance.number("error");
  const auto [state, noise] = state_and_noise(instance, rng);
  const RealMatrix estimate =
      correlation_matrix(state) + error / operator_norm(noise.cast<Complex>()) * noise;

  const ComplexMatrix rotated = in_frame(density_matrix(state), normal_form(estimate).frame);
  const double leak = 1 - rotated.diagonal().head(dimension(t)).real().sum();
  const double bound = (instance.integer("n") - t) * error;
  bounded(evidence, "distance", distance_to_post_selected(rotated, t), std::sqrt(bound),
          {.vacuous = bound >= 1});
  bounded(evidence, "leak", leak, bound, {.vacuous = bound >= 1});
}

const RegisterClaim registration({
    .id = "frame-learning",
    .topic = "Sample bounds",
    .paper = {41},
    .statement = "In the normal frame of any estimate Ĉ, a t-compressible state is within √((n −"
                 " t)‖Ĉ − C‖) of its post-selected form, which has probability at least 1 − (n −"
                 " t)‖Ĉ − C‖.",
    .control = "The distance, or the leak, is at most 0.95 of its bound.",
    .generate = generate,
    .evaluate = evaluate,
});

}  // namespace
}  // namespace tdoped::checks
