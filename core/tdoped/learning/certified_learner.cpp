// The certified budget. Only second rounds back the certificate, each on fresh copies and with its
// own share of delta, so the schedule below affects the cost and never the guarantee.
#include <algorithm>

#include "tdoped/learning/detail/doubling.h"
#include "tdoped/learning/learner.h"
#include "tdoped/learning/tomography.h"
#include "tdoped/linalg/normal_form.h"

namespace tdoped {
namespace {

constexpr int kMostAttempts = 8;

/// The data get what the state's own error leaves of epsilon. Under a quarter would cost too much,
/// so then the measured state is learned to epsilon, and the bound says what that is worth.
LearningGoal for_the_data(LearningGoal goal, double state_error) {
  if (state_error <= 0.75 * goal.epsilon) goal.epsilon -= state_error;
  return goal;
}

class CertifiedLearner {
 public:
  CertifiedLearner(MeasurementSource& source, const LearningGoal& goal)
      : source_(source),
        errors_(source.known_errors()),
        goal_(for_the_data(goal, errors_.state)),
        empty_modes_(source.modes() - goal.nullity),
        detector_(empty_modes_, errors_.readout),
        leak_target_((goal.mixed ? 0.16 : 0.4) * goal_.epsilon * goal_.epsilon),
        first_round_(source, (2.0 * source.modes() - 1) * 16 * source.modes() / goal_.epsilon,
                     goal.delta) {}

  LearnedState run() {
    const double core_target = goal_.epsilon / 2;
    double shots = tomography_shots(goal_.nullity, (goal_.mixed ? 0.5 : 0.7) * core_target,
                                    detail::delta_share(goal_.delta, 0) / 2);
    shots = std::max(shots, probe_shots());
    LearnedState learned;
    for (int attempt = 0; attempt < kMostAttempts; ++attempt) {
      const bool frame_is_good = improve_frame();
      learned = reconstruct(frame_, measure(shots), goal_.mixed,
                            detail::delta_share(goal_.delta, attempt), errors_);
      const bool frame_is_hopeless =
          !frame_is_good && detector_.true_rate(learned.leak_rate) > 2.25 * leak_target_;
      if (meets_goal(learned) || frame_is_hopeless) break;
      shots *= std::clamp(std::pow(learned.core_error / core_target, 2), 2.0, 16.0);
    }
    if (!meets_goal(learned)) sharpen_spectrum();
    learned.copies = second_round_copies_;
    detail::add_first_round(first_round_.estimate(), first_round_.delta(), errors_, learned);
    return learned;
  }

 private:
  [[nodiscard]] bool meets_goal(const LearnedState& learned) const {
    return learned.distance_bound <= goal_.epsilon + errors_.state;
  }

  /// Enough to know the target rate to a tenth: 100 leaks, if nothing is misread.
  [[nodiscard]] double probe_shots() const {
    return 100 / leak_target_ * (1 + detector_.added_variance() / leak_target_) /
           static_cast<double>(basis_count(goal_.nullity));
  }

  CoreCounts measure(double shots_per_basis) {
    CoreCounts counts = source_.measure_core(frame_, goal_.nullity, to_shots(shots_per_basis));
    second_round_copies_ += counts.copies();
    return counts;
  }

  /// Grows the first round until a cheap probe leaks little enough, or until it never will.
  bool improve_frame() {
    while (true) {
      const NormalForm form = normal_form(first_round_.estimate().correlation);
      frame_ = form.frame;
      if (empty_modes_ == 0) return true;
      const CoreCounts probe = measure(probe_shots());
      const double leak = detector_.true_rate(static_cast<double>(probe.leaked.sum()) /
                                              static_cast<double>(probe.copies()));
      if (leak <= leak_target_) return true;

      // Every frame leaks at least (1 - lambda_t) / 2. And by Lemma 41, the frame in hand leaks at
      // most (n - t) * radius if the state is t-compressible.
      const double radius = first_round_.radius();
      const double least_leak = (1 - form.values[goal_.nullity] - radius) / 2;
      if (least_leak > leak_target_ || empty_modes_ * radius < leak / 2) return false;
      const double growth =
          -std::log1p(-std::min(leak, 0.99)) / leak_target_;  // Leaks fall as 1/N.
      first_round_.double_up(std::clamp(static_cast<int>(std::ceil(std::log2(growth))), 1, 6));
    }
  }

  /// After a failure, a little more data make the suggested nullity worth having.
  void sharpen_spectrum() {
    const double growth = std::pow(first_round_.radius() / (goal_.epsilon / 8), 2);
    if (growth > 1) first_round_.double_up(std::min(8, static_cast<int>(std::log2(growth)) + 1));
  }

  MeasurementSource& source_;
  KnownErrors errors_;
  LearningGoal goal_;
  int empty_modes_;
  detail::LeakDetector detector_;
  double leak_target_;
  detail::DoublingEstimate first_round_;
  RealMatrix frame_;
  Shots second_round_copies_ = 0;
};

}  // namespace

LearnedState learn_certified(MeasurementSource& source, const LearningGoal& goal) {
  goal.validate(source.modes());
  return CertifiedLearner(source, goal).run();
}

}  // namespace tdoped
