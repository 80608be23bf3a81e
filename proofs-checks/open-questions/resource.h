// What the claims about nullity as a resource share.
#pragma once

#include "dense.h"
#include "near.h"

namespace tdoped::checks {

inline constexpr const char* kResourceTopic = "Beyond the paper: nullity as a resource";

/// An eigenvalue near the threshold may fall on either side. So the smaller side of an inequality
/// counts only those that are clearly under 1, and the larger all that rounding cannot explain.
inline int nullity_at_least(const StateVector& state) {
  return dense_spectrum(state).nullity(1e-6);
}
inline int nullity_at_most(const StateVector& state) {
  return dense_spectrum(state).nullity(1e-13);
}

inline void draw_resource_state(Draw& draw, int most_modes) {
  draw_modes_and_nullity(draw, most_modes, most_modes);
  draw_compressible(draw);
}

}  // namespace tdoped::checks
