// Allowing for bits that are each misread with a known probability p < 1/2. docs/learning.md has
// the proofs.
#pragma once

#include <algorithm>
#include <cmath>

#include "tdoped/base/errors.h"
#include "tdoped/learning/learner.h"

namespace tdoped::detail {

/// 1 - 2p, the factor by which the mean of a qubit shrinks.
inline double contrast(double readout_error) {
  if (readout_error >= 0 && readout_error < 0.5) return 1 - 2 * readout_error;
  throw InputError("learning and testing need a read-out error under 0.5");
}

/// Lemma 38's estimate with the source's read-out error undone, which leaves fewer effective shots.
inline CorrelationEstimate first_round(MeasurementSource& source, double copies) {
  const double factor = contrast(source.known_errors().readout);
  CorrelationEstimate estimate = estimate_by_pairings(source, copies);
  estimate.correlation /= factor;
  estimate.shots_per_entry *= factor * factor;
  return estimate;
}

/// Counts the first round's copies, and what they rule out, into the result of the second.
inline void add_first_round(const CorrelationEstimate& estimate, double delta,
                            const KnownErrors& errors, LearnedState& learned) {
  learned.copies += estimate.copies;
  const int nullity =
      spectrum_of(estimate.correlation).nullity(estimate.radius(delta) + 2 * errors.state);
  learned.suggested_nullity = std::max(learned.suggested_nullity, nullity);
}

/// Reading whether some qubits are all 0.
class LeakDetector {
 public:
  LeakDetector(int qubits, double readout_error)
      : pass_empty_(std::pow(1 - readout_error, qubits)),
        gap_(pass_empty_ * contrast(readout_error) / (1 - readout_error)) {}

  /// The largest leak rate that is seen as this one.
  [[nodiscard]] double true_rate(double seen) const {
    return std::clamp((seen - (1 - pass_empty_)) / gap_, 0.0, 1.0);
  }
  /// The variance that misreading adds to one shot's estimate of that.
  [[nodiscard]] double added_variance() const {
    return pass_empty_ * (1 - pass_empty_) / (gap_ * gap_);
  }
  /// The largest share of leaks among the shots that pass.
  [[nodiscard]] double unseen_share(double rate) const {
    const double unseen = rate * (pass_empty_ - gap_);
    return rate >= 1 ? 1 : unseen / (unseen + (1 - rate) * pass_empty_);
  }

 private:
  double pass_empty_;  // a = (1 - p)^k
  double gap_;         // a - b, where a leak passes with at most b = p (1 - p)^(k - 1).
};

}  // namespace tdoped::detail
