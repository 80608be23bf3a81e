#include "tdoped/impurity/capped/conserved_species.h"

#include <algorithm>
#include <map>

#include "tdoped/base/errors.h"
#include "tdoped/impurity/evolution.h"
#include "tdoped/impurity/finder/fibres.h"
#include "tdoped/impurity/finder/impurity_orbitals.h"
#include "tdoped/operators/transitions.h"

namespace tdoped::detail {
namespace {

/// The mean of the terms and their images under a -> i a, which reverses the sign of any pairing.
MajoranaSum without_pairing(const MajoranaSum& quadratic) {
  MajoranaSum hopping;
  for (const auto& [string, coefficient] : quadratic.terms()) {
    const int p = string.indices[0];
    const int q = string.indices[1];
    hopping.add(string, coefficient / 2.0);
    hopping += (p % 2 == q % 2 ? 0.5 : -0.5) * coefficient * majoranas({p ^ 1, q ^ 1});
  }
  return hopping;
}

/// The Majoranas of the modes that these belong to.
Indices whole_modes(const Indices& majoranas) {
  Indices rows;
  for (const int index : majoranas) {
    if (rows.empty() || rows.back() < index) rows.insert(rows.end(), {index & ~1, index | 1});
  }
  return rows;
}

/// The impurity on orbitals: its own modes, unless `placed` has found a better basis.
std::optional<PlacedImpurity> on_orbitals(const PackedSum& terms, const PlacedImpurity& placed,
                                          const MemoryLimit& limit) {
  const Indices rows = whole_modes(placed.rows);
  const Index size = std::ssize(rows);
  const MajoranaSum sum = relabelled(terms.unpacked(), rows);
  if (placed.basis.size() == 0 ||
      (placed.size() == placed.basis.rows() && placed.basis.isIdentity(0))) {
    return PlacedImpurity{sum, rows, RealMatrix::Identity(size, size)};
  }
  try {
    ComplexMatrix hopping = ComplexMatrix::Zero(size / 2, size / 2);
    const ImpurityOrbitals found = impurity_orbitals({sum}, hopping, limit);
    ComplexMatrix unitary = ComplexMatrix::Identity(size / 2, size / 2);
    for (const auto& [modes, block] : found.rotations) set_submatrix(unitary, modes, modes, block);
    return PlacedImpurity{found.interaction, rows,
                          majoranas_of(unitary(Eigen::indexing::all, found.places), Unit::kMode),
                          found.neglected};
  } catch (const LimitError&) {
    return std::nullopt;  // It takes weak terms more strictly than `placed` did.
  }
}

/// Joins the modes that hopping or an orbital of the impurity connects, and lists one for each
/// orbital.
Indices join_modes(const ConservedSpecies& found, Partition& sets) {
  for (const auto& term : found.quadratic.terms())
    sets.join(term.first.indices[0] / 2, term.first.indices[1] / 2);
  const PlacedImpurity& impurity = found.impurity;
  Indices homes;
  for (Index r = 0; r < impurity.size(); r += 2) {
    Index largest = 0;
    impurity.basis.col(r).cwiseAbs().maxCoeff(&largest);
    homes.push_back(impurity.rows[largest] / 2);
    for (Index row = 0; row < impurity.basis.rows(); ++row) {
      if (impurity.basis(row, r) != 0) sets.join(impurity.rows[row] / 2, homes.back());
    }
  }
  return homes;
}

/// Each set of orbitals with a conserved number goes to the species that has fewer so far. So do
/// the modes that never meet the impurity.
void deal_species(std::vector<Transition> moves, int modes, ConservedSpecies& found) {
  Partition sets(modes);
  const Indices homes = join_modes(found, sets);
  const int orbitals = static_cast<int>(homes.size());
  for (int j = 0; j < orbitals; ++j) {
    for (int k = 0; k < j; ++k) {
      if (sets.least(homes[j]) == sets.least(homes[k]))
        moves.push_back({.flip = dimension(j) | dimension(k), .from = dimension(k)});
    }
  }
  std::map<int, int> species_of_set;
  std::array<int, 2> counts{};
  for (const Index mask : conserved_numbers(moves, orbitals)) {
    const int species = counts[1] < counts[0] ? 1 : 0;
    counts[species] += set_bits(mask);
    for (int j = 0; j < orbitals; ++j) {
      if (bit(mask, j) == 1) species_of_set[sets.least(homes[j])] = species;
    }
  }
  for (int mode = 0; mode < modes; ++mode) {
    const int smaller = found.modes[1].size() < found.modes[0].size() ? 1 : 0;
    found.modes[species_of_set.try_emplace(sets.least(mode), smaller).first->second].push_back(
        mode);
  }
  for (const int home : homes) found.species.push_back(species_of_set[sets.least(home)]);
}

}  // namespace

std::optional<ConservedSpecies> conserved_species(const Split& parts, const PlacedImpurity& placed,
                                                  int modes, double allowed,
                                                  const MemoryLimit& limit) {
  ConservedSpecies found{.quadratic = without_pairing(parts.quadratic)};
  const double pairing = (parts.quadratic - found.quadratic).one_norm();
  if (pairing > allowed) return std::nullopt;
  std::optional<PlacedImpurity> impurity = on_orbitals(parts.rest, placed, limit);
  if (!impurity || impurity->size() > 2 * kMaxImpurityMajoranas) return std::nullopt;
  for (const auto& term : impurity->terms.terms()) {
    if (std::ssize(whole_modes(term.first.indices)) > kWidestSpeciesKick) return std::nullopt;
  }
  LeftOut left_out;
  const std::vector<Transition> moves = transitions(mask_terms(impurity->terms), &left_out);
  impurity->dropped += pairing + left_out.leak + left_out.rounding;
  if (impurity->dropped > allowed) return std::nullopt;
  found.impurity = std::move(*impurity);
  deal_species(moves, modes, found);
  return found;
}

}  // namespace tdoped::detail
