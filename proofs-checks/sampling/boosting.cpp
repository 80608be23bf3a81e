#include "dense.h"

#include "tdoped/learning/confidence.h"
#include "tdoped/learning/sample_bounds.h"

namespace tdoped::checks {
namespace {

void generate(Draw& draw) {
  draw.integer("successes", 1, draw.up_to(100, 10000));
  draw.real("rate", 0.75, 1);
  draw.real("delta", 1e-12, 1);
}

void evaluate(const Record& instance, Rng& /*rng*/, Evidence& evidence) {
  const double delta = instance.number("delta");
  const int successes = instance.integer("successes");
  const auto too_few = [&](double runs) {
    return binomial_cdf(successes - 1, to_shots(runs), instance.number("rate"));
  };
  evidence.claim.at_most("too few successes", too_few(boosted_runs(successes, delta)), delta, 0);
  evidence.control.at_most("the mean count", too_few(4.0 * successes / 3 - std::log(delta)), delta,
                           0);
}

const RegisterClaim registration({
    .id = "boosting",
    .topic = "Sample bounds",
    .paper = {43},
    .statement = "2N + 24 log(1/δ) runs, each a success with probability 3/4 or more, give N "
                 "successes with probability 1 − δ. The tail is computed exactly.",
    .control = "4N/3 + log(1/δ) runs are enough.",
    .generate = generate,
    .evaluate = evaluate,
});

}  // namespace
}  // namespace tdoped::checks
