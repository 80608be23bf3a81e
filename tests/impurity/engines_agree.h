#pragma once

#include "support.h"

#include "tdoped/impurity/evolution.h"
#include "tdoped/impurity/propagator.h"

namespace tdoped {

struct Agreement {
  int active_modes;
  double share_of_bound;  ///< The true distance at the end, over its bound.
};

/// Holds every point of the compressed engine to its bound, against the dense engine.
inline Agreement expect_engines_agree(const Hamiltonian& hamiltonian, EvolutionOptions options) {
  options.keep_state = true;
  options.engine = Engine::kDense;
  const Evolution dense = evolve(hamiltonian, options);
  options.engine = Engine::kCompressed;
  const Evolution compressed = evolve(hamiltonian, options);
  EXPECT_EQ(compressed.shortfall, "");
  for (std::size_t i = 0; i < dense.points.size(); ++i) {
    const Spectrum& exact = dense.points[i].spectrum;
    const Spectrum& found = compressed.points.at(i).spectrum;
    EXPECT_LE(found.error_bound, options.tolerance);
    EXPECT_LE((found.normal_eigenvalues - exact.normal_eigenvalues).cwiseAbs().maxCoeff(),
              2 * found.error_bound + 1e-10);
    EXPECT_LE((found.occupations - exact.occupations).cwiseAbs().maxCoeff(),
              found.error_bound + 1e-10);
  }
  const CompressedState& last = compressed.state.value();
  const double distance = trace_distance(last.to_vector(), dense.state.value().core);
  EXPECT_LE(distance, last.error_bound + Propagator::kAccuracy);
  return {compressed.active_modes, distance / last.error_bound};
}

}  // namespace tdoped
