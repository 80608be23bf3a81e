#include "sampling/estimation.h"

#include "tdoped/learning/sample_bounds.h"

namespace tdoped::checks {
namespace {

void evaluate(const Record& instance, Rng& rng, Evidence& evidence) {
  check_estimator(estimate_by_pairings, commuting_estimation_copies, instance, rng, evidence);
}

const RegisterClaim registration({
    .id = "commuting-estimation",
    .topic = "Sample bounds",
    .paper = {38},
    .statement = "8n²(2n − 1)/ε² log(2n(2n − 1)/δ) copies, in 2n − 1 commuting settings, give ‖Ĉ"
                 " − C‖ ≤ ε with probability 1 − δ.",
    .control = "1/16 of the copies is enough; and the error is within half of our radius.",
    .generate = draw_estimation,
    .evaluate = evaluate,
});

}  // namespace
}  // namespace tdoped::checks
