// Climbing to the nearest maximum of the likelihood, over frame and core together.
#pragma once

#include "tdoped/learning/detail/likelihood.h"
#include "tdoped/states/compressed_state.h"

namespace tdoped::detail {

struct Fit {
  CompressedState state;
  double value = 0;      ///< Of the likelihood, for one copy.
  StateVector gradient;  ///< Dense, in the state's frame.
};

Fit evaluated(const Likelihood& likelihood, CompressedState state, double floor);

struct Ascent {
  double floor;
  double precision;  ///< It stops when two steps gain less. A gain of d^2 is a distance of d.
  bool moves_frame = true;
};

/// L-BFGS, preconditioned by the quantum Fisher information, which is about twice that of the
/// settings. A core of definite parity keeps it.
Fit ascend(const Likelihood& likelihood, CompressedState start, const Ascent& ascent);

}  // namespace tdoped::detail
