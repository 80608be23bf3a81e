#include "tdoped/impurity/variational/star.h"

#include <algorithm>

#include <fmt/format.h>

#include "tdoped/base/errors.h"
#include "tdoped/impurity/finder/impurity_orbitals.h"
#include "tdoped/impurity/split.h"
#include "tdoped/impurity/variational/fillings.h"
#include "tdoped/linalg/decompositions.h"
#include "tdoped/operators/packed_sum.h"

namespace tdoped::detail::variational {
namespace {

void require_number(bool conserved) {
  if (conserved) return;
  throw InputError("the compressed engine needs an H that conserves the number of particles");
}

/// The sets of `members` that non-zero entries of a matrix join.
std::vector<Indices> connected_sets(const ComplexMatrix& matrix, const Indices& members) {
  Partition joined(matrix.rows());
  for (const int k : members) {
    for (const int j : members) {
      if (matrix(j, k) != 0.0) joined.join(j, k);
    }
  }
  return joined.sets(members);
}

/// Whether each mode has spin up. Afterwards no hopping joins the two spins.
std::vector<bool> separate_spins(const Sector& sector, const ImpurityOrbitals& impurity,
                                 double tolerance, ComplexMatrix& hopping) {
  std::vector<bool> up(hopping.rows());
  if (!sector.twice_spin) return up;
  for (const int mode : sector.spin_up_modes) up[mode] = true;
  Index mask = 0;
  for (int k = 0; k < std::ssize(impurity.places); ++k) {
    if (up[impurity.places[k]]) mask |= dimension(k);
  }
  bool conserved = number_leak(mask_terms(impurity.interaction), mask) <= tolerance;
  for (const auto& [modes, unitary] : impurity.rotations) {
    for (const int mode : modes) conserved = conserved && up[mode] == up[modes.front()];
  }
  for (Index k = 0; k < hopping.rows(); ++k) {
    for (Index j = 0; j < hopping.rows(); ++j) {
      if (up[j] == up[k]) continue;
      conserved = conserved && std::abs(hopping(j, k)) <= tolerance;
      hopping(j, k) = 0;
    }
  }
  if (!conserved) throw InputError("the sector names a spin, which H does not conserve");
  return up;
}

/// Turns levels of equal energy so that each couples to one impurity orbital, if they can.
void untangle_equal_levels(Eigensystem& bath, ComplexMatrix& coupling, Star& star) {
  const RealVector distinct = RealVector::LinSpaced(coupling.cols(), 1, 1.7).cwiseSqrt();
  for (const Indices& run : equal_runs(bath.values, 1e-12 * star.scale)) {
    const Index size = std::ssize(run);
    if (size == 1) continue;
    const ComplexMatrix own = coupling.middleRows(run.front(), size);
    const ComplexMatrix turn =
        hermitian_eigensystem(own * distinct.asDiagonal() * own.adjoint()).vectors;
    bath.vectors.middleCols(run.front(), size) *= turn;
    coupling.middleRows(run.front(), size) = turn.adjoint() * own;
    star.neglected += static_cast<double>(size) * (bath.values[run.back()] - bath.values[run[0]]);
  }
}

/// Fills in the orbitals and their hopping. Returns a mode of H with the spin of each orbital.
Indices diagonalise_bath(const ComplexMatrix& hopping, const ImpurityOrbitals& impurity,
                         Star& star) {
  const Index modes = hopping.rows();
  const Indices& places = impurity.places;
  const Index size = std::ssize(places);
  star.orbitals = ComplexMatrix::Zero(modes, modes);
  star.energies.resize(modes);
  star.coupling.resize(modes, size);
  star.coupling.topRows(size) = submatrix(hopping, places, places);
  star.energies.head(size) = star.coupling.diagonal().real();
  for (Index k = 0; k < size; ++k) star.orbitals(places[k], k) = 1;

  Indices origins = places;
  ComplexMatrix last_block;
  Eigensystem last_system;
  for (const Indices& set : connected_sets(hopping, all_but(places, modes))) {
    ComplexMatrix block = submatrix(hopping, set, set);
    if (block.size() != last_block.size() || block != last_block) {  // Two spins often agree.
      last_system = hermitian_eigensystem(block);
      last_block = std::move(block);
    }
    Eigensystem bath = last_system;
    ComplexMatrix coupling = bath.vectors.adjoint() * submatrix(hopping, set, places);
    const Index first = std::ssize(origins);
    if (size > 0) {
      untangle_equal_levels(bath, coupling, star);
      star.coupling.middleRows(first, std::ssize(set)) = coupling;
    }
    star.energies.segment(first, std::ssize(set)) = bath.values;
    set_submatrix(star.orbitals, set, index_range(first, first + std::ssize(set)), bath.vectors);
    origins.insert(origins.end(), set.begin(), set.end());
  }
  const Indices all = index_range(0, modes);
  for (const auto& [set, unitary] : impurity.rotations) {
    set_submatrix(star.orbitals, set, all, unitary * submatrix(star.orbitals, set, all));
  }
  return origins;
}

/// Drops the couplings that are rounding, and reads the flavours and the baths from the others.
void find_flavours(const std::vector<bool>& up, Star& star) {
  const int size = star.impurity_size();
  const int modes = static_cast<int>(star.energies.size());
  Partition flavours(modes);
  Partition baths(modes);
  Indices first_free{-1, -1};  // For each spin, a level that does not reach the impurity.
  for (int k = 0; k < modes; ++k) {
    const double strength = size == 0 ? 0 : star.coupling.row(k).norm();
    for (int a = 0; a < std::min(k, size); ++a) {
      const double entry = std::abs(star.coupling(k, a));
      if (entry <= 1e-13 * star.scale) {
        star.neglected += entry;
        star.coupling(k, a) = 0;
        if (k < size) star.coupling(a, k) = 0;
        continue;
      }
      flavours.join(k, a);
      if (k >= size && entry > 1e-4 * strength) baths.join(k, a);
    }
    if (k < size || flavours.least(k) < size) continue;
    int& first = first_free[up[k] ? 1 : 0];
    if (first < 0) first = k;
    flavours.join(k, first);
  }
  for (int k = 0; k < modes; ++k) star.baths.push_back(baths.least(k));
  for (const Indices& set : flavours.sets(index_range(0, modes))) {
    const auto levels = std::ranges::lower_bound(set, size);
    Flavour flavour{up[set.front()], {set.begin(), levels}, {levels, set.end()}};
    std::ranges::stable_sort(flavour.levels, {}, [&](int k) { return star.energies[k]; });
    star.flavours.push_back(std::move(flavour));
  }
}

}  // namespace

ComplexMatrix Star::hop(const ComplexMatrix& vectors) const {
  const Index size = impurity_size();
  const Index rest = energies.size() - size;
  ComplexMatrix image = coupling * vectors.topRows(size);
  image.topRows(size) += coupling.bottomRows(rest).adjoint() * vectors.bottomRows(rest);
  image.bottomRows(rest) += energies.tail(rest).asDiagonal() * vectors.bottomRows(rest);
  return image;
}

Star star_of(const Hamiltonian& hamiltonian, const Sector& sector, const MemoryLimit& limit) {
  const OneThread one_thread;
  const int modes = hamiltonian.modes();
  require_number(is_even(hamiltonian.packed().loose));
  limit.require(frame_bytes(modes, 4) + hamiltonian.packed().bytes(),
                fmt::format("the orbitals of {} modes", modes));
  const Split parts = split(hamiltonian);
  Hopping hopping = hopping_of(parts.quadratic, modes);
  const double largest = hamiltonian.packed().largest_coefficient();
  require_number(hopping.pairing <= 1e-8 * largest);
  const ImpurityOrbitals impurity = impurity_orbitals(parts.rest, hopping.matrix, limit);
  const std::vector<MaskTerm> terms = mask_terms(impurity.interaction);
  require_number(number_leak(terms, ~Index{0}) <= 1e-8 * largest);
  const std::vector<bool> up_modes =
      separate_spins(sector, impurity, 1e-8 * largest, hopping.matrix);

  LeftOut left_out;
  Star star{.constant = parts.constant + hopping.constant,
            .interaction = transitions(terms, &left_out),
            .scale = std::max({hopping.matrix.cwiseAbs().maxCoeff(),
                               largest_coefficient(impurity.interaction), 1e-100}),
            .neglected = impurity.neglected + hamiltonian.dropped()};
  // Within a sector that is named, what leaves it is no part of H.
  star.neglected +=
      left_out.rounding + (sector.particles ? 0 : left_out.leak + hopping.pairing_norm);
  std::vector<bool> up;
  for (const int mode : diagonalise_bath(hopping.matrix, impurity, star)) {
    up.push_back(up_modes[mode]);
  }
  find_flavours(up, star);
  Index up_mask = 0;
  for (int k = 0; k < star.impurity_size(); ++k) up_mask |= up[k] ? dimension(k) : 0;
  std::erase_if(star.interaction, [&](const Transition& move) { return !move.keeps(up_mask); });
  star.families = coherent_flavours(star);
  return star;
}

}  // namespace tdoped::detail::variational
