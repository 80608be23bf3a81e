#include "tdoped/impurity/finder/impurity_orbitals.h"

#include <algorithm>
#include <cmath>

#include <fmt/format.h>

#include "tdoped/base/errors.h"
#include "tdoped/base/random.h"
#include "tdoped/impurity/finder/fibres.h"
#include "tdoped/linalg/decompositions.h"

namespace tdoped::detail {
namespace {

/// What the search holds for each term of the interaction, with the moves that it makes.
constexpr double kInteractionTermBytes = 400;

/// Column k becomes mode k.
MajoranaSum in_orbitals(const MajoranaSum& sum, const ComplexMatrix& orbitals) {
  return AlternatingForm(sum, majoranas_of(orbitals, Unit::kMode)).sum();
}

/// Without the terms that a rotation leaves in place of zeros.
MajoranaSum without_rounding(const MajoranaSum& sum) {
  return sum.pruned(1e-12 * largest_coefficient(sum));
}

/// The mean field of the quartic terms for a generic density within each block. For a Hubbard
/// interaction it is diagonal in the sites, with distinct entries.
ComplexMatrix generic_mean_field(const MajoranaSum& interaction, Index size,
                                 const std::vector<Indices>& blocks) {
  Rng rng(1);
  ComplexMatrix density = ComplexMatrix::Zero(size, size);
  for (const Indices& block : blocks) {
    const RealMatrix root = rng.normal_matrix(std::ssize(block), std::ssize(block));
    set_submatrix(density, block, block, (root + root.transpose()).cast<Complex>());
  }
  const RealMatrix field = contraction(interaction, majoranas_of(kI * density, Unit::kMode));
  return kI * vectors_of(field, Unit::kMode);
}

/// A mixture of the first two moments of the hybridisation function.
ComplexMatrix generic_hybridisation(const ComplexMatrix& hopping, const Indices& places) {
  const Indices bath = all_but(places, hopping.rows());
  const ComplexMatrix coupling = submatrix(hopping, bath, places);
  const double size = std::max(hopping.cwiseAbs().maxCoeff(), 1e-300);
  return coupling.adjoint() * (coupling + submatrix(hopping, bath, bath) * coupling * (0.3 / size));
}

/// Diagonalises the first matrix within each block, and the second where that leaves a choice.
ComplexMatrix joint_eigenbasis(const ComplexMatrix& first, const ComplexMatrix& second,
                               const std::vector<Indices>& blocks) {
  ComplexMatrix basis = ComplexMatrix::Identity(first.rows(), first.cols());
  for (const Indices& block : blocks) {
    auto [values, vectors] = hermitian_eigensystem(submatrix(first, block, block));
    const ComplexMatrix other = vectors.adjoint() * submatrix(second, block, block) * vectors;
    for (const Indices& run : equal_runs(values, 1e-7 * values.cwiseAbs().maxCoeff())) {
      vectors.middleCols(run.front(), std::ssize(run)) *=
          hermitian_eigensystem(submatrix(other, run, run)).vectors;
    }
    set_submatrix(basis, block, block, vectors);
  }
  return basis;
}

/// A unitary on the impurity that mixes only the modes within each of `blocks`. It finds the sites
/// of a Hubbard interaction, and orbitals that have a bath each. Any basis is correct, but those
/// need far fewer determinants. `AlternatingForm::concentrate` would mix particles with holes.
ComplexMatrix local_basis(const ImpurityOrbitals& impurity, const ComplexMatrix& hopping,
                          const std::vector<Indices>& blocks) {
  const ComplexMatrix field =
      generic_mean_field(impurity.interaction, std::ssize(impurity.places), blocks);
  const ComplexMatrix hybridisation = generic_hybridisation(hopping, impurity.places);
  ComplexMatrix by_sites = joint_eigenbasis(field, hybridisation, blocks);
  ComplexMatrix by_baths = joint_eigenbasis(hybridisation, field, blocks);
  const auto terms = [&](const ComplexMatrix& basis) {
    return without_rounding(in_orbitals(impurity.interaction, basis)).terms().size();
  };
  return terms(by_sites) < terms(by_baths) ? std::move(by_sites) : std::move(by_baths);
}

}  // namespace

ImpurityOrbitals impurity_orbitals(const PackedSum& interaction, ComplexMatrix& hopping,
                                   const MemoryLimit& limit) {
  const Index modes = hopping.rows();
  const Fibres fibres(interaction, index_range(0, 2 * modes), Unit::kMode);
  ImpurityOrbitals found;
  std::vector<Indices> rotated;  // For each rotation, its modes of the impurity.
  for (const auto& [set, vectors, weights] : fibres.span(kMostImpurityModes + 1, 2)) {
    Index rank = (weights.array() > 1e-12 * weights.maxCoeff()).count();
    if (rank == weights.size()) {
      rank = std::ssize(set);  // It stays as it is written.
    } else if (rank > 0) {
      rotated.push_back(index_range(std::ssize(found.places), std::ssize(found.places) + rank));
      found.rotations.push_back({set, qr_basis(vectors, std::ssize(set))});
    }
    found.places.insert(found.places.end(), set.begin(), set.begin() + rank);
  }
  const Index size = std::ssize(found.places);
  if (size > kMostImpurityModes) {
    throw LimitError(fmt::format(
        "the compressed engine takes an impurity of up to {} modes, but H interacts on {}",
        kMostImpurityModes, size));
  }
  // After a rotation, a real interaction of two spins has about so many terms.
  const double terms = rotated.empty() ? static_cast<double>(interaction.size())
                                       : std::pow(static_cast<double>(size), 4) / 12;
  limit.require(interaction.bytes() + kInteractionTermBytes * terms,
                fmt::format("an impurity of {} modes", size));

  ComplexMatrix orbitals = ComplexMatrix::Zero(modes, size);
  for (Index k = 0; k < size; ++k) orbitals(found.places[k], k) = 1;
  for (std::size_t k = 0; k < rotated.size(); ++k) {
    const auto& [set, unitary] = found.rotations[k];
    set_submatrix(orbitals, set, rotated[k], unitary.leftCols(std::ssize(rotated[k])));
    rotate(hopping, set, unitary);
  }
  found.interaction = fibres.projection(orbitals).sum();
  if (rotated.empty()) return found;

  const ComplexMatrix local = local_basis(found, hopping, rotated);
  rotate(hopping, found.places, local);
  for (std::size_t k = 0; k < rotated.size(); ++k) {
    found.rotations[k].unitary.leftCols(std::ssize(rotated[k])) *=
        submatrix(local, rotated[k], rotated[k]);
  }
  const MajoranaSum whole = in_orbitals(found.interaction, local);
  found.interaction = without_rounding(whole);
  found.neglected = fibres.dropped_norms(orbitals)[size] + (whole - found.interaction).one_norm();
  return found;
}

}  // namespace tdoped::detail
