#include "dense.h"
#include "near.h"

#include "tdoped/linalg/decompositions.h"
#include "tdoped/linalg/normal_form.h"

namespace tdoped::checks {
namespace {

void generate(Draw& draw) {
  draw.integer("n", 1, draw.up_to(10, 50));
  draw.choice("direction", {"random", "parallel", "from-degenerate"});
  draw.real("size", 1e-6, 10);
}

void evaluate(const Record& instance, Rng& rng, Evidence& evidence) {
  const int n = instance.integer("n");
  const std::string& direction = instance.text("direction");
  const RealMatrix a =
      direction == "from-degenerate" ? vacuum_correlation(n) : random_antisymmetric(n, rng);
  const RealMatrix change =
      instance.number("size") * (direction == "parallel" ? a : random_antisymmetric(n, rng));
  const double shift =
      (normal_eigenvalues(a + change) - normal_eigenvalues(a)).cwiseAbs().maxCoeff();
  const double norm = operator_norm(change.cast<Complex>());
  bounded(evidence, "largest shift", shift, norm, {.vacuous = n == 1});
}

const RegisterClaim registration({
    .id = "eigenvalue-perturbation",
    .topic = "Distance bounds",
    .paper = {39},
    .statement = "|λₖ(A) − λₖ(B)| ≤ ‖A − B‖ for real antisymmetric A and B.",
    .control = "The same with 0.95 ‖A − B‖.",
    .generate = generate,
    .evaluate = evaluate,
});

}  // namespace
}  // namespace tdoped::checks
