// The terms of one weight are an antisymmetric tensor T. Fixing all of its indices but one leaves
// a vector, a fibre, and the fibres span the impurity.
#include "tdoped/impurity/detail/variational/impurity_orbitals.h"

#include <algorithm>
#include <map>

#include <fmt/core.h>

#include "tdoped/base/errors.h"
#include "tdoped/impurity/detail/variational/local_basis.h"
#include "tdoped/linalg/decompositions.h"

namespace tdoped::detail::variational {
namespace {

/// The orbital that a combination of Majoranas creates, as pairs of a mode and an amplitude.
using Fibre = std::vector<std::pair<int, Complex>>;

std::vector<Fibre> fibres_of(const MajoranaSum& interaction) {
  std::map<Indices, Fibre> by_rest;
  for (const auto& [string, coefficient] : interaction.terms()) {
    double value = coefficient.real() + coefficient.imag();  // One of the two is zero.
    for (int k = 0; k < string.weight(); ++k, value = -value) {
      Indices rest = string.indices;
      rest.erase(rest.begin() + k);
      const int index = string.indices[k];
      by_rest[std::move(rest)].emplace_back(index / 2, index % 2 == 0 ? value : kI * value);
    }
  }
  std::vector<Fibre> fibres;
  fibres.reserve(by_rest.size());
  for (auto& entry : by_rest) fibres.push_back(std::move(entry.second));
  return fibres;
}

/// The sum over the fibres of their distance to the span of the orbitals. It bounds the norm of
/// what projection drops: replace the indices of T one at a time.
double distance_to_span(const std::vector<Fibre>& fibres, const ComplexMatrix& orbitals) {
  constexpr std::size_t kBatch = 256;
  double sum = 0;
  for (std::size_t first = 0; first < fibres.size(); first += kBatch) {
    ComplexMatrix batch = ComplexMatrix::Zero(orbitals.rows(), kBatch);
    for (std::size_t k = first; k < std::min(first + kBatch, fibres.size()); ++k) {
      for (const auto& [mode, value] : fibres[k]) batch(mode, k - first) += value;
    }
    batch -= orbitals * (orbitals.adjoint() * batch);
    sum += batch.colwise().norm().sum();
  }
  return sum;
}

/// The sets of modes that fibres join, and the sum of the projectors on the fibres.
std::vector<Indices> joined_modes(const std::vector<Fibre>& fibres, ComplexMatrix& gram) {
  Partition joined(gram.rows());
  for (const Fibre& fibre : fibres) {
    for (const auto& [j, a] : fibre) {
      joined.join(j, fibre.front().first);
      for (const auto& [k, b] : fibre) gram(j, k) += a * std::conj(b);
    }
  }
  Indices touched = index_range(0, gram.rows());
  std::erase_if(touched, [&](int mode) { return gram(mode, mode) == 0.0; });
  return joined.sets(touched);
}

}  // namespace

ImpurityOrbitals find_impurity(const MajoranaSum& interaction, ComplexMatrix& hopping) {
  const Index modes = hopping.rows();
  const std::vector<Fibre> fibres = fibres_of(interaction);
  ComplexMatrix gram = ComplexMatrix::Zero(modes, modes);
  ImpurityOrbitals found;
  std::vector<Indices> rotated;  // For each rotation, its modes of the impurity.
  for (const Indices& set : joined_modes(fibres, gram)) {
    const auto [values, vectors] = hermitian_eigensystem(-submatrix(gram, set, set));
    const Index rank = (values.array() < 1e-12 * values[0]).count();
    if (rank < values.size()) {
      rotated.push_back(index_range(std::ssize(found.places), std::ssize(found.places) + rank));
      found.rotations.push_back({set, vectors});
    }
    found.places.insert(found.places.end(), set.begin(), set.begin() + rank);
  }
  const Index size = std::ssize(found.places);
  if (size > kMostImpurityModes) {
    throw LimitError(fmt::format(
        "the compressed engine takes an impurity of up to {} modes, but H interacts on {}",
        kMostImpurityModes, size));
  }

  ComplexMatrix orbitals = ComplexMatrix::Zero(modes, size);
  for (Index k = 0; k < size; ++k) orbitals(found.places[k], k) = 1;
  for (std::size_t k = 0; k < rotated.size(); ++k) {
    const auto& [set, unitary] = found.rotations[k];
    set_submatrix(orbitals, set, rotated[k], unitary.leftCols(std::ssize(rotated[k])));
    rotate(hopping, set, unitary);
  }
  found.interaction = in_orbitals(interaction, orbitals);
  if (rotated.empty()) return found;

  found.neglected = distance_to_span(fibres, orbitals);
  const ComplexMatrix local = local_basis(found.interaction, hopping, found.places, rotated);
  rotate(hopping, found.places, local);
  for (std::size_t k = 0; k < rotated.size(); ++k) {
    found.rotations[k].unitary.leftCols(std::ssize(rotated[k])) *=
        submatrix(local, rotated[k], rotated[k]);
  }
  const MajoranaSum whole = in_orbitals(found.interaction, local);
  found.interaction = without_rounding(whole);
  found.neglected += (whole - found.interaction).one_norm();
  return found;
}

}  // namespace tdoped::detail::variational
