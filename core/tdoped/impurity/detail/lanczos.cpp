#include "tdoped/impurity/detail/lanczos.h"

#include <algorithm>

#include "tdoped/base/detail/interrupt.h"
#include "tdoped/base/detail/parallel.h"
#include "tdoped/base/errors.h"

namespace tdoped::detail {
namespace {

constexpr std::size_t kMostSteps = 4'000'000;

/// The sum of term(first, size) over pieces that fit in the cache and do not depend on the threads.
template <class Term>
double sum_over_pieces(Index size, const Term& term) {
  constexpr Index kPiece = 16384;
  if (size <= kPiece) return term(0, size);
  RealVector terms((size + kPiece - 1) / kPiece);
  parallel_for(terms.size(), terms.size() > 6,
               [&](Index k) { terms[k] = term(k * kPiece, std::min(kPiece, size - k * kPiece)); });
  return terms.sum();
}

}  // namespace

Lanczos::Lanczos(const SectorOperator& sector, RealVector start)
    : sector_(sector),
      previous_(RealVector::Zero(start.size())),
      current_(std::move(start)),
      next_(current_.size()) {}

void Lanczos::step() {
  check_interrupt();
  sector_.perform_op(current_.data(), next_.data());
  const double back = couplings_.empty() ? 0 : couplings_.back();
  const double diagonal = sum_over_pieces(next_.size(), [&](Index first, Index size) {
    next_.segment(first, size) -= back * previous_.segment(first, size);
    return current_.segment(first, size).dot(next_.segment(first, size));
  });
  const double coupling = std::sqrt(sum_over_pieces(next_.size(), [&](Index first, Index size) {
    next_.segment(first, size) -= diagonal * current_.segment(first, size);
    return next_.segment(first, size).squaredNorm();
  }));
  diagonal_.push_back(diagonal);
  couplings_.push_back(coupling);
  previous_.swap(current_);
  if (coupling == 0) return;
  current_.swap(next_);
  sum_over_pieces(current_.size(), [&](Index first, Index size) {
    current_.segment(first, size) *= 1 / coupling;
    return 0.0;
  });
}

void Lanczos::extend() {
  if (diagonal_.size() > kMostSteps) {
    throw LimitError("the lowest levels are too close for 4 million Lanczos steps");
  }
  const std::size_t end = diagonal_.size() + diagonal_.size() / 8 + 4;
  while (diagonal_.size() < end && (couplings_.empty() || couplings_.back() != 0)) step();
}

std::vector<double> Lanczos::pivots(double shift) const {
  std::vector<double> result;
  result.reserve(diagonal_.size());
  double correction = 0;
  for (std::size_t k = 0; k < diagonal_.size(); ++k) {
    const double pivot = diagonal_[k] - shift - correction;
    if (!(pivot > 0)) break;
    result.push_back(pivot);
    correction = couplings_[k] * couplings_[k] / pivot;
  }
  return result;
}

// By bisection: T - shift is positive definite exactly if all of its pivots are positive.
double Lanczos::lowest_value() const {
  double low = -4;
  double high = 4;
  while (high - low > 1e-15) {
    const double middle = (low + high) / 2;
    (pivots(middle).size() == diagonal_.size() ? low : high) = middle;
  }
  return low;
}

// |p_k(shift)| is the product of the first k pivots over that of the first k couplings.
double Lanczos::log_growth(double shift) const {
  const std::vector<double> factors = pivots(shift);
  double growth = 0;
  double greatest = 0;
  for (std::size_t k = 0; k < factors.size(); ++k) {
    growth += std::log(factors[k] / couplings_[k]);
    greatest = std::max(greatest, growth);
  }
  return greatest;
}

// (T - shift)^-1 e_0 for a shift just under the lowest value. Unlike an eigenvector of T, that is
// well defined when rounding has made copies of the value.
Lanczos::Weights Lanczos::lowest_weights() const {
  const std::vector<double> factors = pivots(lowest_value() - 2e-15);
  const Index size = std::ssize(factors);
  RealVector values = RealVector::Unit(size, 0);
  for (Index k = 1; k < size; ++k) values[k] = -values[k - 1] * couplings_[k - 1] / factors[k - 1];
  for (Index k = size - 1; k >= 0; --k) {
    values[k] = (values[k] - (k + 1 < size ? couplings_[k] * values[k + 1] : 0)) / factors[k];
  }
  values.normalize();
  const double residual = couplings_[size - 1] * std::abs(values[size - 1]);
  return {std::move(values), residual};
}

RealVector Lanczos::combination(const SectorOperator& sector, RealVector start,
                                const RealVector& weights) {
  RealVector sum = weights[0] * start;
  Lanczos again(sector, std::move(start));
  for (Index k = 1; k < weights.size(); ++k) {
    again.step();
    sum += weights[k] * again.current_;
  }
  sum.normalize();
  return sum;
}

}  // namespace tdoped::detail
