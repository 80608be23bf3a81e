#pragma once

#include "tdoped/impurity/detail/variational/links.h"

namespace tdoped::detail::variational {

/// Lowers the energy of a state on its own determinants, until two steps together gain less than
/// `tolerance` or the time is up. Leaves a unit vector, and returns its mean energy.
double relax(const ActiveHamiltonian& hamiltonian, const Links& links, double tolerance,
             const Deadline& deadline, SparseState& state);

}  // namespace tdoped::detail::variational
