#pragma once

#include "tdoped/base/random.h"
#include "tdoped/states/state.h"

namespace tdoped {

/// Haar-random.
StateVector random_state(int modes, Rng& rng);

/// Haar-random among the states of even parity.
StateVector random_even_state(int modes, Rng& rng);

/// The marginal of a Haar-random state, of the given rank.
ComplexMatrix random_density_matrix(int modes, Index rank, Rng& rng);

/// A Haar-random core on `core_modes` in a Haar-random frame. It has no definite parity.
CompressedState random_compressible_state(int modes, int core_modes, Rng& rng);

/// A random state at exactly the given trace distance from `state`, which needs a mode or more.
StateVector random_state_at_distance(const StateVector& state, double distance, Rng& rng);

}  // namespace tdoped
