#include "tdoped/impurity/detail/core_integrator.h"

#include <algorithm>

#include "tdoped/states/detail/dense_operator.h"

namespace tdoped::detail {
namespace {

constexpr std::array kNodes{1.0 / 5, 3.0 / 10, 4.0 / 5, 8.0 / 9, 1.0, 1.0};
constexpr std::array<std::array<double, 6>, 6> kStages{{
    {1.0 / 5},
    {3.0 / 40, 9.0 / 40},
    {44.0 / 45, -56.0 / 15, 32.0 / 9},
    {19372.0 / 6561, -25360.0 / 2187, 64448.0 / 6561, -212.0 / 729},
    {9017.0 / 3168, -355.0 / 33, 46732.0 / 5247, 49.0 / 176, -5103.0 / 18656},
    {35.0 / 384, 0, 500.0 / 1113, 125.0 / 192, -2187.0 / 6784, 11.0 / 84},
}};
// The seventh slope is stored in place of the second, which neither result uses.
constexpr std::array kErrorWeights{71.0 / 57600, -1.0 / 40,         -71.0 / 16695,
                                   71.0 / 1920,  -17253.0 / 339200, 22.0 / 525};

DenseOperator linear_majorana(const RealVector& vector, Complex factor) {
  std::vector<MaskTerm> terms;
  for (int index = 0; index < vector.size(); ++index) {
    terms.push_back(majorana_mask(index));
    terms.back().coefficient *= factor * vector[index];
  }
  return {terms, static_cast<int>(vector.size() / 2)};
}

}  // namespace

CoreIntegrator::CoreIntegrator(const ActiveSpace& space, int modes, const MajoranaSum& impurity,
                               double rate, double tolerance)
    : space_(space),
      impurity_(relabelled(impurity, support(impurity))),
      error_per_time_(tolerance / space.horizon()),
      longest_step_(1 / (rate + impurity.one_norm())),  // Where the estimate can be trusted.
      step_(longest_step_ / 2),
      state_(modes) {
  slopes_.fill(StateVector::zero(modes));
  partial_.fill(StateVector::zero(modes));
  derivative(0, state_, slopes_[0]);
}

void CoreIntegrator::derivative(double time, const StateVector& in, StateVector& out) {
  const RealMatrix vectors = space_.majoranas_at(time, in.modes());
  double keep = 0;
  for (const auto& [string, coefficient] : impurity_.terms()) {
    const StateVector* factor = &in;
    for (int j = string.weight() - 1; j > 0; --j) {
      linear_majorana(vectors.col(string.indices[j]), 1).apply(*factor, partial_[j % 2]);
      factor = &partial_[j % 2];
    }
    linear_majorana(vectors.col(string.indices[0]), -kI * coefficient).apply(*factor, out, 1, keep);
    keep = 1;
  }
}

double CoreIntegrator::try_step(double step) {
  for (int stage = 0; stage < 6; ++stage) {
    trial_ = state_;
    for (int j = 0; j <= stage; ++j) {
      if (kStages[stage][j] != 0) trial_.add(step * kStages[stage][j], slopes_[j]);
    }
    derivative(time_ + kNodes[stage] * step, trial_, slopes_[stage == 5 ? 1 : stage + 1]);
  }
  StateVector& error = slopes_[5];
  error.scale(kErrorWeights[5]);
  for (int j = 0; j < 5; ++j) error.add(kErrorWeights[j], slopes_[j]);
  return step * std::sqrt(error.squared_norm());
}

void CoreIntegrator::advance_to(double time, const std::function<void(double)>& after_step) {
  while (time_ < time) {
    const bool last = step_ >= time - time_;
    const double step = last ? time - time_ : step_;
    const double error = try_step(step);
    const double allowed = std::max(error_per_time_, 1e-14 / longest_step_) * step;
    if (error <= allowed) {
      time_ = last ? time : time_ + step;
      error_ += error;
      std::swap(state_, trial_);
      std::swap(slopes_[0], slopes_[1]);
      after_step(time_);
      if (last) break;
    }
    const double growth = 0.9 * std::pow(allowed / std::max(error, 1e-300), 0.25);
    step_ = std::min(longest_step_, step * std::clamp(growth, 0.2, 3.0));
  }
}

StateVector CoreIntegrator::state() const {
  StateVector result = state_;
  result.normalise();
  return result;
}

}  // namespace tdoped::detail
