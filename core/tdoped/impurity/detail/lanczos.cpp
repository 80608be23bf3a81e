#include "tdoped/impurity/detail/lanczos.h"

#include <algorithm>

#include "tdoped/base/errors.h"

namespace tdoped::detail {
namespace {

constexpr std::size_t kMostSteps = 4'000'000;

}  // namespace

Lanczos::Lanczos(const SectorOperator& sector, RealVector start)
    : sector_(sector),
      previous_(RealVector::Zero(start.size())),
      current_(std::move(start)),
      next_(current_.size()) {}

void Lanczos::step() {
  sector_.perform_op(current_.data(), next_.data());
  if (!couplings_.empty()) next_ -= couplings_.back() * previous_;
  diagonal_.push_back(current_.dot(next_));
  next_ -= diagonal_.back() * current_;
  couplings_.push_back(next_.norm());
  previous_.swap(current_);
  if (couplings_.back() > 0) current_ = next_ * (1 / couplings_.back());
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
