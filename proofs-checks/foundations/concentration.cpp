#include "dense.h"
#include "near.h"

#include "tdoped/learning/confidence.h"
#include "tdoped/learning/sample_bounds.h"

namespace tdoped::checks {
namespace {

constexpr double kUnderflow = 1e-300;

/// P(|mean - rate| >= epsilon).
double two_sided_tail(Shots samples, double rate, double epsilon) {
  const auto below = [&](double p) {
    const double edge = std::floor(static_cast<double>(samples) * (p - epsilon));
    return binomial_cdf(static_cast<Shots>(edge), samples, p);
  };
  return below(rate) + below(1 - rate);
}

void generate(Draw& draw) {
  draw.integer("samples", 1, draw.up_to(300, 5000));
  draw.real("rate", 0.02, 0.98);
  draw.real("epsilon", 0.01, 0.5);
  draw.real("delta", 1e-6, 1);
}

void evaluate(const Record& instance, Rng& rng, Evidence& evidence) {
  const int samples = instance.integer("samples");
  const double rate = instance.number("rate");
  const double epsilon = instance.number("epsilon");
  const double delta = instance.number("delta");

  // Five random events on twenty equally likely outcomes.
  const RealMatrix events = (rng.normal_matrix(20, 5).array() > 2 * rate).cast<double>();
  const double sum = events.sum() / 20;
  bounded(evidence, "union bound", events.rowwise().maxCoeff().mean(), sum,
          {.vacuous = events.colwise().maxCoeff().sum() < 2 || sum >= 1});

  const double mean = samples * rate;
  const double alpha = rng.uniform();
  bounded(evidence, "Chernoff", binomial_cdf(static_cast<Shots>((1 - alpha) * mean), samples, rate),
          std::exp(-alpha * alpha * mean / 2), {.control = 0.94, .rounding = kUnderflow});

  const double hoeffding = 2 * std::exp(-2 * samples * epsilon * epsilon);
  bounded(evidence, "Hoeffding", two_sided_tail(samples, rate, epsilon), hoeffding,
          {.control = 0.645, .vacuous = hoeffding >= 1, .rounding = kUnderflow});
  bounded(evidence, "sample size",
          two_sided_tail(to_shots(hoeffding_samples(1, epsilon, delta)), rate, epsilon), delta,
          {.control = 0.635, .vacuous = delta >= 1, .rounding = kUnderflow});
}

const RegisterClaim registration({
    .id = "concentration",
    .topic = "Foundations",
    .paper = {6, 7, 8, 9},
    .statement = "The union, Chernoff and Hoeffding bounds, and Hoeffding's sample size, hold "
                 "against exact binomial tails.",
    .control = "Each bound, cut to about 5% under what exact tails reach.",
    .generate = generate,
    .evaluate = evaluate,
});

}  // namespace
}  // namespace tdoped::checks
