#include "tdoped/learning/detail/likelihood_ascent.h"

#include <deque>

#include "tdoped/base/detail/interrupt.h"
#include "tdoped/learning/detail/tangent_space.h"

namespace tdoped::detail {
namespace {

double real_dot(const ComplexVector& a, const ComplexVector& b) { return a.dot(b).real(); }

/// The last steps, and how the slope fell along each. Coordinates move with the frame.
class Curvature {
 public:
  void add(ComplexVector step, ComplexVector fall) {
    constexpr std::size_t kMemory = 12;
    const double product = real_dot(step, fall);
    if (product <= 1e-6 * step.norm() * fall.norm()) return;
    steps_.push_front({std::move(step), std::move(fall), product});
    if (steps_.size() > kMemory) steps_.pop_back();
  }

  [[nodiscard]] ComplexVector direction(ComplexVector slope, const TangentSpace& space) const {
    if (steps_.empty()) return space.inverse_metric(std::move(slope));
    RealVector shares(steps_.size());
    for (Index i = 0; i < shares.size(); ++i) {
      shares[i] = real_dot(steps_[i].step, slope) / steps_[i].product;
      slope -= shares[i] * steps_[i].fall;
    }
    const Step& last = steps_.front();
    ComplexVector result = space.inverse_metric(std::move(slope));
    result *= last.product / real_dot(last.fall, space.inverse_metric(last.fall));
    for (Index i = shares.size() - 1; i >= 0; --i)
      result += (shares[i] - real_dot(steps_[i].fall, result) / steps_[i].product) * steps_[i].step;
    return result;
  }

 private:
  struct Step {
    ComplexVector step;
    ComplexVector fall;
    double product;
  };
  std::deque<Step> steps_;
};

}  // namespace

Fit evaluated(const Likelihood& likelihood, CompressedState state, double floor) {
  check_interrupt();
  StateVector unturned = state.core;
  unturned.resize(state.modes());
  StateVector dense = unturned;
  const std::vector<Matchgate> gates = matchgate_circuit(state.frame);
  dense.apply(gates);
  auto [value, gradient] = likelihood.at(dense, floor);
  gradient.apply(inverse_gates(gates));
  rephase(gradient, unturned);
  return {std::move(state), value, std::move(gradient)};
}

Fit ascend(const Likelihood& likelihood, CompressedState start, const Ascent& ascent) {
  constexpr int kMostSteps = 200;
  constexpr double kLongestStep = 0.7;
  const auto slope_of = [&](const Fit& fit, const TangentSpace& space) {
    ComplexVector slope = space.overlaps(fit.gradient);
    if (!ascent.moves_frame) slope.tail(slope.size() - dimension(fit.state.core.modes())).setZero();
    return slope;
  };
  Fit fit = evaluated(likelihood, std::move(start), ascent.floor);
  TangentSpace space(fit.state);
  ComplexVector slope = slope_of(fit, space);
  Curvature curvature;
  double last_gain = 1;
  for (int count = 0; count < kMostSteps; ++count) {
    ComplexVector step = curvature.direction(slope, space);
    step *= kLongestStep / std::max(kLongestStep, step.norm());
    Fit next;
    for (;; step *= 0.3) {
      const double promised = 2 * real_dot(slope, step);
      if (!(promised > ascent.precision / 20)) return fit;
      next = evaluated(likelihood, space.moved(step), ascent.floor);
      if (next.value > fit.value + 0.01 * promised) break;
    }
    const double gain = next.value - fit.value;
    fit = std::move(next);
    if (gain + std::exchange(last_gain, gain) < ascent.precision) break;
    space = TangentSpace(fit.state);
    const ComplexVector before = std::exchange(slope, slope_of(fit, space));
    curvature.add(std::move(step), before - slope);
  }
  return fit;
}

}  // namespace tdoped::detail
