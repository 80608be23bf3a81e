#include "dense.h"
#include "near.h"

#include "tdoped/linalg/decompositions.h"
#include "tdoped/linalg/normal_form.h"

namespace tdoped::checks {
namespace {

/// The better of two cores: the post-selected state, and the marginal.
double best_distance_in_frame(const ComplexMatrix& density, const RealMatrix& frame, int t) {
  const double to_marginal = dense_distance(
      MixedState{frame, reduced_density_matrix(in_frame(density, frame), t)}, density);
  return std::min(to_marginal, distance_to_post_selected(in_frame(density, frame), t));
}

void generate(Draw& draw) {
  draw_modes_and_nullity(draw, draw.up_to(4, 6), 6);
  draw_perturbed(draw);
}

void evaluate(const Record& instance, Rng& rng, Evidence& evidence) {
  const int n = instance.integer("n");
  const int t = instance.integer("t");
  const ComplexMatrix density = make_perturbed(instance, instance.number("strength"), rng);
  const double lower = dense_spectrum(density).distance_lower(t);

  // A random descent over frames, from the normal frame.
  RealMatrix frame = normal_form(density_correlation_matrix(density)).frame;
  double nearest = best_distance_in_frame(density, frame, t);
  double stride = 0.3 * nearest;
  for (int step = 0; step < 40; ++step) {
    const RealMatrix moved = frame * exp_i(-kI * stride * random_antisymmetric(n, rng)).real();
    const double distance = best_distance_in_frame(density, moved, t);
    stride *= distance < nearest ? 1.5 : 0.85;
    if (distance >= nearest) continue;
    nearest = distance;
    frame = moved;
  }
  bounded(evidence, "bound over distance", lower, nearest, {.vacuous = t == n});
}

const RegisterClaim registration({
    .id = "distance-lower",
    .topic = "Distance bounds",
    .paper = {47, 55},
    .statement = "Every t-compressible state is at least (1 − λ_{t+1})/2 from a given pure or "
                 "mixed state, also those optimised to be near it.",
    .control = "The same with the bound divided by 0.95.",
    .generate = generate,
    .evaluate = evaluate,
});

}  // namespace
}  // namespace tdoped::checks
