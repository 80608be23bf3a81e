#include "tdoped/states/random_states.h"

#include "tdoped/base/errors.h"
#include "tdoped/gaussian/random_gaussian.h"

namespace tdoped {

StateVector random_state(int modes, Rng& rng) {
  return StateVector::from_amplitudes(rng.complex_normal_matrix(dimension(modes), 1).normalized());
}

StateVector random_even_state(int modes, Rng& rng) {
  StateVector state = StateVector::zero(modes);
  state.writable_sector(0) = rng.complex_normal_matrix(state.sector_size(), 1).normalized();
  return state;
}

ComplexMatrix random_density_matrix(int modes, Index rank, Rng& rng) {
  const ComplexMatrix factor = rng.complex_normal_matrix(dimension(modes), rank).normalized();
  return factor * factor.adjoint();
}

CompressedState random_compressible_state(int modes, int core_modes, Rng& rng) {
  if (core_modes < 0 || core_modes > modes) throw InputError("the core must fit in the modes");
  MemoryLimit().require(vector_bytes(core_modes, 3) + frame_bytes(modes, 6), "a random state");
  return {random_orthogonal(modes, rng), random_state(core_modes, rng)};
}

StateVector random_state_at_distance(const StateVector& state, double distance, Rng& rng) {
  StateVector result = random_state(state.modes(), rng);
  result.add(-inner_product(state, result), state);
  result.scale(distance / std::sqrt(result.squared_norm()));
  result.add(std::sqrt(1 - distance * distance), state);
  return result;
}

}  // namespace tdoped
