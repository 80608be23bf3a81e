#pragma once

#include "tdoped/states/state_vector.h"

namespace tdoped::detail {

/// A rigorous lower bound on (1 - lambda) / 2 for every normal eigenvalue, from a small sample of a
/// long vector; 0 for a short one. It shows cheaply that a core cannot shrink.
double least_occupation_floor(const StateVector& state);

}  // namespace tdoped::detail
