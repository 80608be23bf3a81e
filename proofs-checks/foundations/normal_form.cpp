#include "tdoped/linalg/normal_form.h"

#include <algorithm>

#include "dense.h"

#include "tdoped/linalg/decompositions.h"

namespace tdoped::checks {
namespace {

void generate(Draw& draw) {
  draw.integer("n", 1, draw.up_to(12, 60));
  draw_frame(draw);
  draw.choice("spectrum", {"generic", "zero", "degenerate", "clustered"});
  draw.real("scale", 1e-150, 1e150);
}

void evaluate(const Record& instance, Rng& rng, Evidence& evidence) {
  const int n = instance.integer("n");
  const std::string& kind = instance.text("spectrum");
  const double scale = instance.number("scale");
  RealVector values = RealVector::Zero(n);
  for (double& value : values) {
    if (kind == "generic") value = rng.uniform(0.1, 1);
    if (kind == "degenerate") value = rng.integer(0, 2) / 2.0;
    if (kind == "clustered") value = 1 - std::pow(10, rng.uniform(-17, -8));
  }
  const RealMatrix frame = make_frame(instance, rng);
  const RealMatrix matrix = frame * block_form(values) * frame.transpose();

  const auto [scaled, o] = normal_form(scale * matrix);
  const RealVector found = scaled / scale;
  evidence.claim.vanishes("residual", (o * block_form(found) * o.transpose() - matrix).norm());
  evidence.claim.vanishes("orthogonality", (o * o.transpose() - frame * frame.transpose()).norm());
  evidence.claim.vanishes("ascending eigenvalues",
                          (hermitian_eigenvalues(kI * matrix).tail(n) - found).norm());
  evidence.control.vanishes("determinant +1", kind == "generic" ? std::abs(determinant(o) - 1) : 0);
}

const RegisterClaim registration({
    .id = "normal-form",
    .topic = "Foundations",
    .paper = {16},
    .statement = "Every real antisymmetric matrix is O Λ Oᵀ, with O in O(2n) and ascending λ ≥ "
                 "0, and its eigenvalues are ±iλ.",
    .control = "O can always be taken with determinant +1.",
    .generate = generate,
    .evaluate = evaluate,
});

}  // namespace
}  // namespace tdoped::checks
