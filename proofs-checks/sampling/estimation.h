// The check that Lemmas 37 and 38 share.
#pragma once

#include "dense.h"

#include "tdoped/learning/estimators.h"
#include "tdoped/learning/simulator.h"
#include "tdoped/linalg/decompositions.h"

namespace tdoped::checks {

constexpr double kTooFewShare = 1.0 / 16;

inline void draw_estimation(Draw& draw) {
  draw_modes_and_nullity(draw, draw.up_to(5, 7), 7);
  draw_perturbed(draw);
  draw.real("epsilon", 1e-4, 0.5);
  draw.real("delta", 0.001, 0.1);
}

inline void check_estimator(CorrelationEstimate (*estimator)(MeasurementSource&, double),
                            double (*lemma)(int, double, double), const Record& instance, Rng& rng,
                            Evidence& evidence) {
  const double epsilon = instance.number("epsilon");
  const double delta = instance.number("delta");
  const ComplexMatrix density = make_perturbed(instance, instance.number("strength"), rng);
  const RealMatrix truth = density_correlation_matrix(density);
  const auto source = simulated_source(MixedState::from_density_matrix(density), rng.bits());
  const auto errors = [&](double copies) {
    return repeat(100, [&] {
      return operator_norm((estimator(*source, copies).correlation - truth).cast<Complex>());
    });
  };
  const double copies = lemma(source->modes(), epsilon, delta);
  const std::vector<double> seen = errors(copies);
  const double radius = estimator(*source, copies).radius(delta);
  evidence.claim.probably("error", seen, epsilon, delta);
  evidence.claim.probably("our Bernstein radius", seen, radius, delta);
  evidence.control.probably("fewer copies", errors(kTooFewShare * copies), epsilon, delta);
  evidence.control.probably("half of our radius", seen, radius / 2, delta);
}

}  // namespace tdoped::checks
