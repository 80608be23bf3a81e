#include "tdoped/impurity/finder/placed_impurity.h"

#include <algorithm>

#include <fmt/format.h>

#include "tdoped/base/errors.h"
#include "tdoped/impurity/evolution.h"
#include "tdoped/impurity/finder/fibres.h"

namespace tdoped::detail {
namespace {

/// With no more terms than this, an impurity that the engine can take is left as it is written.
constexpr std::size_t kFewImpurityTerms = 64;
/// In a rotated basis a heavier term becomes too many.
constexpr int kHeaviestRotatedTerm = 6;

/// The heaviest vectors of all the blocks, as columns.
ComplexMatrix heaviest_vectors(const std::vector<Fibres::Block>& blocks, Index rows, Index count) {
  std::vector<std::pair<const Fibres::Block*, Index>> all;
  for (const Fibres::Block& block : blocks) {
    for (Index k = 0; k < block.weights.size(); ++k) all.emplace_back(&block, k);
  }
  std::ranges::stable_sort(all, std::greater(),
                           [](const auto& each) { return each.first->weights[each.second]; });
  ComplexMatrix vectors = ComplexMatrix::Zero(rows, count);
  for (int column = 0; column < count; ++column) {
    const auto [block, k] = all[column];
    set_submatrix(vectors, block->rows, {column}, block->vectors.col(k));
  }
  return vectors;
}

/// Drops the smallest terms while that keeps `dropped` within `allowed`, and then idle Majoranas.
void drop_small_terms(PlacedImpurity& impurity, double allowed) {
  std::vector<std::pair<MajoranaString, Complex>> terms(impurity.terms.terms().begin(),
                                                        impurity.terms.terms().end());
  std::ranges::stable_sort(terms, {}, [](const auto& term) { return std::abs(term.second); });
  MajoranaSum kept;
  for (const auto& [string, coefficient] : terms) {
    if (impurity.dropped + std::abs(coefficient) <= allowed) {
      impurity.dropped += std::abs(coefficient);
    } else {
      kept.add(string, coefficient);
    }
  }
  const std::vector<int> used = support(kept);
  impurity.terms = relabelled(kept, used);
  impurity.basis = RealMatrix(impurity.basis(Eigen::indexing::all, used));
}

/// `rows` is the support of the terms.
PlacedImpurity rotated_impurity(const PackedSum& terms, const std::vector<int>& rows,
                                double allowed) {
  const Fibres fibres(terms, rows, Unit::kMajorana);
  const Index most = std::min<Index>(std::ssize(rows), kMaxImpurityMajoranas);
  // The cut may fall where the weights have no gap, so it takes several passes.
  const ComplexMatrix vectors = heaviest_vectors(fibres.span(most, 5), std::ssize(rows), most);
  const RealVector dropped = fibres.dropped_norms(vectors);
  const Index rank = std::find_if(dropped.begin(), dropped.end(),
                                  [&](double norm) { return norm <= allowed / 2; }) -
                     dropped.begin();
  if (rank > most) {
    return {.obstacle = fmt::format(
                "; {} combinations of them leave out a norm of up to {:.2g}, where the tolerance "
                "allows {:.2g}",
                most, dropped[most], allowed / 2)};
  }
  AlternatingForm form = fibres.projection(vectors.leftCols(rank));
  const double scale = terms.one_norm();
  // As precisely as the tolerance needs, or as rounding allows.
  form.concentrate(std::max(1e-15 * scale, 1e-6 * std::min(allowed, scale)));
  PlacedImpurity result{form.sum(), rows, form.basis(), dropped[rank]};
  drop_small_terms(result, allowed);
  return result;
}

}  // namespace

RealVector PlacedImpurity::majorana(int r, int modes) const {
  RealVector vector = RealVector::Zero(Index{2} * modes);
  vector(rows) = basis.col(r);
  return vector;
}

PlacedImpurity place_impurity(const PackedSum& impurity, double allowed) {
  if (!is_even(impurity.loose))
    return {.obstacle = "the Hamiltonian has terms that change the parity"};
  const std::vector<int> rows = impurity.support();
  const Index size = std::ssize(rows);
  const bool fits = size <= kMaxImpurityMajoranas;
  std::string obstacle;
  if ((!fits || impurity.size() > kFewImpurityTerms) &&
      std::ranges::all_of(impurity.loose.terms(), [](const auto& term) {
        return term.first.weight() <= kHeaviestRotatedTerm;
      })) {
    PlacedImpurity rotated = rotated_impurity(impurity, rows, allowed);
    if (rotated.obstacle.empty() &&
        (rotated.size() < size || 2 * rotated.terms.terms().size() < impurity.size())) {
      return rotated;
    }
    obstacle = rotated.obstacle;
  }
  if (fits) return {relabelled(impurity.unpacked(), rows), rows, RealMatrix::Identity(size, size)};
  return {.obstacle = fmt::format(
              "the terms that are not quadratic touch {} Majoranas, and the most is {}{}", size,
              kMaxImpurityMajoranas, obstacle)};
}

PlacedImpurity compressible_impurity(const PackedSum& impurity, double allowed) {
  PlacedImpurity placed = place_impurity(impurity, allowed);
  if (placed.obstacle.empty()) return placed;
  const std::string why = "the compressed engine does not apply: " + placed.obstacle;
  if (is_even(impurity.loose)) throw LimitError(why);
  throw InputError(why);
}

}  // namespace tdoped::detail
