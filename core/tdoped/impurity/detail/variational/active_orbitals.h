#pragma once

#include "tdoped/impurity/detail/variational/determinant.h"
#include "tdoped/impurity/detail/variational/star.h"

namespace tdoped::detail::variational {

/// The orbitals in which determinants may differ: the impurity, and then combinations of levels,
/// the most important first. The rest of the levels under the Fermi energy stays filled, and the
/// rest of those over it stays empty.
struct ActiveOrbitals {
  ComplexMatrix vectors;          ///< Columns, in the orbitals of the star.
  std::vector<Indices> flavours;  ///< The columns of each flavour, ascending,
  std::vector<Indices> baths;     ///< and of each bath.
  Determinant reference;          ///< A state with the wanted particles in each flavour.

  RealVector filled;     ///< For each orbital of the star, 1 for a level under the Fermi energy.
  RealVector distances;  ///< From the Fermi energy, and never zero.

  /// Orthonormal columns that span what stays filled, or what stays empty.
  [[nodiscard]] ComplexMatrix frozen(const Star& star, bool filled_side) const;
  /// For each column, 1 if it is made of levels under the Fermi energy.
  [[nodiscard]] RealVector filled_columns() const;
};

/// `filling` has the particles of each flavour.
ActiveOrbitals active_orbitals(const Star& star, const Indices& filling);

}  // namespace tdoped::detail::variational
