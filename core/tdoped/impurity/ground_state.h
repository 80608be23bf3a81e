#pragma once

#include "tdoped/base/limits.h"
#include "tdoped/base/random.h"
#include "tdoped/impurity/sector.h"
#include "tdoped/operators/hamiltonian.h"
#include "tdoped/states/state_vector.h"

namespace tdoped {

struct GroundState {
  /// Counting ground states stops here.
  static constexpr int kMostCounted = 8;

  StateVector state;
  double energy = 0;
  double residual = 0;  ///< ||H psi - energy psi||.
  /// The number of levels within `window` of the lowest. They span the ground space, whether or
  /// not all are counted.
  int degeneracy = 1;
  /// On the distance of `state` to that space: the residual over a lower bound on the gap.
  double error_bound = 0;
  /// 1e-8 of a bound on the norm of H without its constant.
  double window = 0;
  /// Those of `state`, if H conserves them.
  std::optional<int> particles;
};

/// By matrix-free Lanczos in each sector of the numbers of particles that H conserves, or else of
/// the parity. The random stream gives start vectors, and with a probability of a few in a million
/// they hide a level from the count and from the bound.
GroundState ground_state(const Hamiltonian& hamiltonian, Rng& rng, const MemoryLimit& limit = {});

/// The same among the states of one sector. Throws an InputError if H does not conserve it.
GroundState ground_state(const Hamiltonian& hamiltonian, const Sector& sector, Rng& rng,
                         const MemoryLimit& limit = {});

}  // namespace tdoped
