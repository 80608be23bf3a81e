#include "dense.h"

#include "tdoped/linalg/symplectic.h"

namespace tdoped::checks {
namespace {

void generate(Draw& draw) {
  draw.integer("vectors", 1, draw.integer("n", 1, draw.up_to(12, 80)));
  draw_frame(draw);
  draw.choice("kind", {"orthonormal", "generic", "repeated"});
}

void evaluate(const Record& instance, Rng& rng, Evidence& evidence) {
  const int n = instance.integer("n");
  const Index count = instance.integer("vectors");
  RealMatrix vectors = make_frame(instance, rng).leftCols(count);
  if (instance.text("kind") == "generic")
    vectors = rng.normal_matrix(vectors.rows(), count).colwise().normalized();
  if (instance.text("kind") == "repeated") vectors.col(count - 1) = vectors.col(0);

  const RealMatrix o = symplectic_compression(vectors);
  const RealMatrix omega = vacuum_correlation(n);
  evidence.claim.vanishes("orthogonal", (o * o.transpose() + omega * omega).norm());
  evidence.claim.vanishes("symplectic", (o * omega * o.transpose() - omega).norm());
  evidence.claim.vanishes("outside 2M", (o * vectors).bottomRows(2 * (n - count)).norm())
      .vacuous_if(count == n);
  evidence.control.vanishes("outside 2M - 2", (o * vectors).bottomRows(2 * (n - count + 1)).norm());
}

const RegisterClaim registration({
    .id = "symplectic-compression",
    .topic = "Compression",
    .paper = {28},
    .statement = "An orthogonal symplectic matrix takes any M ≤ n unit vectors of ℝ²ⁿ into the "
                 "first 2M coordinates.",
    .control = "2M − 2 coordinates are enough.",
    .generate = generate,
    .evaluate = evaluate,
});

}  // namespace
}  // namespace tdoped::checks
