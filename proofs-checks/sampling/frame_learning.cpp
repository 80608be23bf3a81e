#include "dense.h"

#include "tdoped/linalg/decompositions.h"
#include "tdoped/linalg/normal_form.h"

namespace tdoped::checks {
namespace {

void generate(Draw& draw) {
  draw_modes_and_nullity(draw, draw.up_to(6, 8), 8);
  draw_compressible(draw);
  draw.real("error", 1e-6, 0.3);
}

void evaluate(const Record& instance, Rng& rng, Evidence& evidence) {
  const int n = instance.integer("n");
  const int t = instance.integer("t");
  const double error = instance.number("error");
  const ComplexMatrix density = density_matrix(make_compressible(instance, rng));
  RealMatrix noise = random_antisymmetric(n, rng);
  noise *= error / operator_norm(noise.cast<Complex>());

  const ComplexMatrix rotated =
      in_frame(density, normal_form(density_correlation_matrix(density) + noise).frame);
  const double distance = distance_to_post_selected(rotated, t);
  evidence.claim.at_most("distance", distance, std::sqrt((n - t) * error));
  evidence.claim.at_most("leak", 1 - rotated.diagonal().head(dimension(t)).real().sum(),
                         (n - t) * error);
  evidence.control.at_most("no square root", distance, (n - t) * error);
}

const RegisterClaim registration({
    .id = "frame-learning",
    .topic = "Sample bounds",
    .paper = {41},
    .statement = "In the normal frame of any estimate Ĉ, a t-compressible state is within √((n −"
                 " t)‖Ĉ − C‖) of its post-selected form, which has probability at least 1 − (n −"
                 " t)‖Ĉ − C‖.",
    .control = "The distance is at most (n − t)‖Ĉ − C‖, with no square root.",
    .generate = generate,
    .evaluate = evaluate,
});

}  // namespace
}  // namespace tdoped::checks
