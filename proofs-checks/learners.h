// What the claims about learners share: their sizes, their hardest states and their budgets.
#pragma once

#include <algorithm>

#include "dense.h"

#include "tdoped/learning/learner.h"
#include "tdoped/learning/sample_bounds.h"
#include "tdoped/learning/simulator.h"

namespace tdoped::checks {

/// Draws "t" and "n" > t. Four modes are the fewest on which a pure state of definite parity can be
/// other than Gaussian.
inline void draw_learning_size(Draw& draw, int least_nullity = 0, int spare_modes = 1) {
  const int most = draw.up_to(4, 6);
  draw.integer("n", draw.integer("t", least_nullity, most) + 1, most + spare_modes);
}

/// Draws "t", "n" and "frame".
inline void draw_level_crossing(Draw& draw) {
  draw_learning_size(draw, 4);
  draw_frame(draw);
}

/// A cat beside empty modes. Its normal eigenvalues are 1 - 2 weight and 1, so an error of `weight`
/// in each makes them cross, and the frame then cuts off a part at distance sqrt(weight).
inline CompressedState make_level_crossing(const Record& instance, double weight, Rng& rng) {
  return {make_frame(instance, rng), cat_state(instance.integer("t"), weight)};
}

/// Draws "readout", and "readout_error" if that is faulty.
inline void draw_readout(Draw& draw) {
  if (draw.choice("readout", {"exact", "faulty"}) == "faulty")
    draw.real("readout_error", 1e-3, 0.1);
}

inline SimulatorOptions make_readout(const Record& instance) {
  return {.readout_error = instance.has("readout_error") ? instance.number("readout_error") : 0};
}

/// The learner with a share of each round's copies in Theorem 44, or in Theorem 57.
inline LearnedState learn_with_shares(MeasurementSource& source, const LearningGoal& goal,
                                      double first_share, double second_share) {
  const int n = source.modes();
  const auto [t, epsilon, delta, mixed] = goal;
  const double first =
      mixed ? mixed_frame_copies(n, t, epsilon, delta) : frame_learning_copies(n, epsilon, delta);
  const double per_basis = (goal.theorem_copies(n) - first) / static_cast<double>(basis_count(t));
  return learn(source, goal, first_share * first, to_shots(second_share * per_basis));
}

}  // namespace tdoped::checks
