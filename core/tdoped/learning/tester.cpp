#include "tdoped/learning/tester.h"

#include <fmt/format.h>

#include "tdoped/base/errors.h"
#include "tdoped/learning/sample_bounds.h"
#include "tdoped/learning/schedule.h"
#include "tdoped/linalg/normal_form.h"

namespace tdoped {
namespace {

/// Step 3 of Algorithm 2.
TestVerdict threshold_verdict(const RealVector& values, const TestingGoal& goal) {
  const auto empty_modes = static_cast<double>(values.size() - goal.nullity);
  const double threshold = goal.far * goal.far / empty_modes + goal.close;
  return values[goal.nullity] >= 1 - threshold ? TestVerdict::kClose : TestVerdict::kFar;
}

/// By Lemma 39 every true eigenvalue is within the radius; Proposition 55 turns that into
/// distances, and the state that was meant is within `state_error` of the one measured.
TestResult judge_within(const CorrelationEstimate& estimate, const TestingGoal& goal, double radius,
                        double state_error) {
  const RealVector values = normal_eigenvalues(estimate.correlation);
  const auto shifted = [&](double by) { return Spectrum{(values.array() + by).min(1.0).max(0.0)}; };
  TestResult result{TestVerdict::kUndecided,
                    estimate.copies,
                    std::max(0.0, shifted(radius).distance_lower(goal.nullity) - state_error),
                    std::min(1.0, shifted(-radius).distance_upper(goal.nullity) + state_error),
                    values.cwiseMin(1),
                    radius};
  const bool not_far = result.distance_upper <= goal.far;
  const bool not_close = result.distance_lower > goal.close;
  if (not_far) result.verdict = TestVerdict::kClose;
  if (not_close) result.verdict = not_far ? threshold_verdict(values, goal) : TestVerdict::kFar;
  return result;
}

}  // namespace

TestResult detail::judge(const FirstRound& first, const TestingGoal& goal, double state_error) {
  return judge_within(first.estimate, goal, first.radius(goal.delta), state_error);
}

void TestingGoal::validate(int modes) const {
  if (nullity < 0 || nullity >= modes) {
    throw InputError(fmt::format("the nullity is {}; it must be in 0..{}", nullity, modes - 1));
  }
  if (!(close >= 0 && far > 0 && far <= 1 && delta > 0 && delta <= 1)) {
    throw InputError("the tester needs close >= 0, and far and delta in (0, 1]");
  }
  testing_copies(modes, nullity, close, far, delta);
}

double TestingGoal::theorem_copies(int modes) const {
  const auto count = static_cast<double>(detail::setting_count(settings, modes));
  return count / (2 * modes - 1) * testing_copies(modes, nullity, close, far, delta);
}

TestResult test_by_threshold(MeasurementSource& source, const TestingGoal& goal, double copies) {
  goal.validate(source.modes());
  const KnownErrors errors = source.known_errors();
  const detail::FirstRound first = detail::first_round(source, copies, goal.settings);
  TestResult result = detail::judge(first, goal, errors.state);
  if (errors.readout == 0 && !errors.calibration && first.gate_errors == 0 &&
      result.verdict == detail::judge(first, goal, 0).verdict)
    result.verdict = threshold_verdict(normal_eigenvalues(first.estimate.correlation), goal);
  return result;
}

TestResult test_with_copies(MeasurementSource& source, const TestingGoal& goal, double copies) {
  goal.validate(source.modes());
  return detail::judge(detail::first_round(source, copies, goal.settings), goal,
                       source.known_errors().state);
}

TestResult test_certified(MeasurementSource& source, const TestingGoal& goal) {
  goal.validate(source.modes());
  const double error = source.known_errors().state;
  // Under the paper's epsilon_corr one case is always ruled out, unless the state has an error.
  const double enough = goal.far * goal.far / (source.modes() - goal.nullity) - goal.close;
  detail::DoublingEstimate data(source, 64.0 * source.modes() * source.modes(), goal.delta,
                                goal.settings);
  while (true) {
    const TestResult result = judge_within(data.estimate(), goal, data.radius(), error);
    if (result.verdict != TestVerdict::kUndecided || data.noise() < enough / 4) return result;
    // With the noise turned inwards, this is the most that more copies could show.
    if (judge_within(data.estimate(), goal, data.radius() - 2 * data.noise(), error).verdict ==
        TestVerdict::kUndecided)
      return result;
    data.double_up(1);
  }
}

}  // namespace tdoped
