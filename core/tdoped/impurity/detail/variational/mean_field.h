#pragma once

#include "tdoped/impurity/detail/variational/active_orbitals.h"

namespace tdoped::detail::variational {

Index particles_in(const Indices& modes, Determinant state);

/// <a_q^dag a_p>, with rows p, in Hartree's approximation: the impurity's energies follow its mean
/// occupations. Each flavour has as many particles as in the reference.
ComplexMatrix mean_field_density(const Star& star, const ActiveOrbitals& active,
                                 const ComplexMatrix& hopping);

/// The determinant with those particles in the most occupied modes.
Determinant likeliest(const ActiveOrbitals& active, const ComplexMatrix& density);

}  // namespace tdoped::detail::variational
