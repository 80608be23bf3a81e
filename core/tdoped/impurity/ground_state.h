#pragma once

#include "tdoped/base/limits.h"
#include "tdoped/base/random.h"
#include "tdoped/operators/hamiltonian.h"
#include "tdoped/states/state_vector.h"

namespace tdoped {

struct GroundState {
  /// Counting ground states stops here.
  static constexpr int kMostCounted = 8;

  StateVector state;
  double energy = 0;
  double residual = 0;  ///< ||H psi - energy psi||.
  /// The number of levels within 1e-8 ||H|| of the lowest. `state` is one vector of that space.
  int degeneracy = 1;
  /// On the distance of `state` to that space: the residual over the gap.
  double error_bound = 0;
};

/// By matrix-free Lanczos (Spectra) in each parity sector. The random stream gives start vectors.
GroundState ground_state(const Hamiltonian& hamiltonian, Rng& rng, const MemoryLimit& limit = {});

}  // namespace tdoped
