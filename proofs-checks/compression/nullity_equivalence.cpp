#include "dense.h"

#include "tdoped/linalg/normal_form.h"
#include "tdoped/linalg/symplectic.h"

namespace tdoped::checks {
namespace {

void generate(Draw& draw) {
  draw_modes_and_nullity(draw, draw.up_to(6, 8), 8);
  draw_perturbed(draw);
}

void evaluate(const Record& instance, Rng& rng, Evidence& evidence) {
  const int n = instance.integer("n");
  const int t = instance.integer("t");
  // Compressible, so the eigenvalues are 1.
  const ComplexMatrix density = make_perturbed(instance, 0, rng);
  const Spectrum spectrum = dense_spectrum(density);
  evidence.claim.vanishes("1 - lambda", spectrum.distance_lower(t));
  evidence.control.vanishes("one more eigenvalue", spectrum.distance_lower(std::max(0, t - 1)));

  // The eigenvalues are 1, so compressible: by a normal frame, turned at random where they are
  // equal.
  RealMatrix frame = normal_form(density_correlation_matrix(density)).frame;
  frame.rightCols(Index{2} * (n - t)) *= to_symplectic(random_unitary(n - t, rng));
  const RealVector weights = in_frame(density, frame).diagonal().real();
  evidence.claim.vanishes("weight outside the core",
                          weights.tail(dimension(n) - dimension(t)).sum());
}

const RegisterClaim registration({
    .id = "nullity-equivalence",
    .topic = "Compression",
    .paper = {32, 34, 35, 36, 54},
    .statement = "A pure or mixed state is t-compressible exactly if n − t normal eigenvalues "
                 "are 1, and then any normal frame compresses it.",
    .control = "A core on t modes leaves n − t + 1 eigenvalues at 1.",
    .generate = generate,
    .evaluate = evaluate,
});

}  // namespace
}  // namespace tdoped::checks
