#pragma once

#include "tdoped/impurity/detail/variational/active_hamiltonian.h"

namespace tdoped::detail::variational {

/// Random amplitudes on the determinants of the state and on about `added` more, however weakly
/// they couple: half are the fewest moves away, and half have the lowest energies.
SparseState surroundings(const ActiveHamiltonian& hamiltonian, const SparseState& state,
                         Index added);

}  // namespace tdoped::detail::variational
