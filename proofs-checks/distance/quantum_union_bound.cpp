#include "dense.h"
#include "near.h"

#include "tdoped/linalg/decompositions.h"

namespace tdoped::checks {
namespace {

void generate(Draw& draw) {
  draw.integer("dimension", 2, draw.up_to(12, 64));
  draw.integer("projectors", 1, 8);
  draw.real("tilt", 1e-3, 0.3);
  draw.real("impurity", 1e-9, 0.1);
}

void evaluate(const Record& instance, Rng& rng, Evidence& evidence) {
  const int size = instance.integer("dimension");
  const double impurity = instance.number("impurity");
  const ComplexMatrix factor = rng.complex_normal_matrix(size, size).normalized();
  ComplexMatrix density = impurity * factor * factor.adjoint();
  density(0, 0) += 1 - impurity;

  // Each projector holds a vector near the state, and random others. They do not commute.
  ComplexMatrix after = density;
  double failure_sum = 0;
  for (int i = 0; i < instance.integer("projectors"); ++i) {
    ComplexMatrix span = rng.complex_normal_matrix(size, rng.integer(1, size - 1));
    span.col(0) = ComplexVector::Unit(size, 0) + instance.number("tilt") * span.col(0).normalized();
    const ComplexMatrix basis = qr_basis(span, span.cols());
    const ComplexMatrix projector = basis * basis.adjoint();
    failure_sum += 1 - (projector * density).trace().real();
    after = projector * after * projector;
  }
  const double moved = 2 * density_trace_distance(density, after / after.trace());
  bounded(evidence, "trace norm", moved, 2 * std::sqrt(failure_sum),
          {.vacuous = instance.integer("projectors") == 1 || failure_sum >= 1});
}

const RegisterClaim registration({
    .id = "quantum-union-bound",
    .topic = "Distance bounds",
    .paper = {40},
    .statement = "If projector i passes ρ with probability 1 − εᵢ, then passing all in turn "
                 "moves ρ by at most 2√(Σ εᵢ) in trace norm.",
    .control = "The same with 0.95 of the bound, for two projectors or more.",
    .generate = generate,
    .evaluate = evaluate,
});

}  // namespace
}  // namespace tdoped::checks
