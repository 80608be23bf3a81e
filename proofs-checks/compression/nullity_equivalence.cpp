#include <bit>

#include "dense.h"

#include "tdoped/linalg/normal_form.h"
#include "tdoped/linalg/symplectic.h"

namespace tdoped::checks {
namespace {

/// Multiplies by 1 - strength n_k for the modes k >= t of a frame, with no Gaussian circuit.
StateVector damped(StateVector state, const RealMatrix& frame, int t, double strength) {
  for (Index k = t; k < state.modes(); ++k) {
    MajoranaSum lowering;
    for (int j = 0; j < frame.rows(); ++j)
      lowering.add({{j}}, Complex(frame(j, 2 * k), frame(j, 2 * k + 1)) / 2.0);
    state.add(-strength, applied(lowering.adjoint(), applied(lowering, state)));
  }
  state.normalise();
  return state;
}

/// A state with eigenvalues at 1 that was not built from a core.
ComplexMatrix found_state(const Record& instance, Rng& rng) {
  const int n = instance.integer("n");
  const std::string& origin = instance.text("origin");
  StateVector state = random_state(n, rng);
  if (origin == "two-fermions") {  // An eigenstate of the number: at odd n, one orbital is empty.
    ComplexVector amplitudes = state.amplitudes();
    for (Index i = 0; i < amplitudes.size(); ++i) {
      if (std::popcount(static_cast<std::size_t>(i)) != 2) amplitudes[i] = 0;
    }
    return density_matrix(StateVector::from_amplitudes(amplitudes.normalized()));
  }
  const int t = instance.integer("t");
  if (origin == "projected") {
    const RealMatrix frame = random_orthogonal(n, rng);
    const ComplexMatrix first = density_matrix(damped(state, frame, t, 1));
    return (first + density_matrix(damped(random_state(n, rng), frame, t, 1))) / 2;
  }
  for (int step = 0; step < 40; ++step)  // An ascent of the n - t largest eigenvalues.
    state = damped(state, normal_form(correlation_matrix(state)).frame, t, 0.5);
  return density_matrix(state);
}

void generate(Draw& draw) {
  const std::string origin =
      draw.choice("origin", {"built", "optimised", "projected", "two-fermions"});
  if (origin == "two-fermions") {
    draw.integer("n", 2, draw.up_to(5, 7));
    return;
  }
  draw.integer("t", 0, draw.integer("n", 1, draw.up_to(6, 8)) - 1);
  if (origin == "built") draw_perturbed(draw);
}

void evaluate(const Record& instance, Rng& rng, Evidence& evidence) {
  const int n = instance.integer("n");
  const bool built = instance.text("origin") == "built";
  const ComplexMatrix density =
      built ? make_perturbed(instance, 0, rng) : found_state(instance, rng);
  const Spectrum spectrum = dense_spectrum(density);
  const int t = built ? instance.integer("t") : spectrum.nullity(1e-12);
  if (built) {  // Compressible, so the eigenvalues are 1.
    evidence.claim.vanishes("1 - lambda", spectrum.distance_lower(t));
    evidence.control.vanishes("one more eigenvalue", spectrum.distance_lower(std::max(0, t - 1)));
  }

  // The eigenvalues are 1, so compressible: by a normal frame, turned at random where they are
  // equal.
  RealMatrix frame = normal_form(density_correlation_matrix(density)).frame;
  frame.rightCols(Index{2} * (n - t)) *= to_symplectic(random_unitary(n - t, rng));
  const RealVector weights = in_frame(density, frame).diagonal().real();
  const auto outside = [&](int core) { return weights.tail(dimension(n) - dimension(core)).sum(); };
  evidence.claim.vanishes(built ? "leak of a built state" : "leak of a found state", outside(t))
      .vacuous_if(t == n);
  evidence.control.vanishes("one mode fewer", outside(std::max(0, t - 1)));
}

const RegisterClaim registration({
    .id = "nullity-equivalence",
    .topic = "Compression",
    .paper = {32, 34, 35, 36, 54},
    .statement = "A pure or mixed state is t-compressible exactly if n − t normal eigenvalues "
                 "are 1, and then any normal frame compresses it.",
    .control = "A core on t modes leaves n − t + 1 eigenvalues at 1, and n − t of them leave a "
               "core on t − 1.",
    .generate = generate,
    .evaluate = evaluate,
});

}  // namespace
}  // namespace tdoped::checks
