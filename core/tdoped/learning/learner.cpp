#include "tdoped/learning/learner.h"

#include <algorithm>

#include <fmt/format.h>

#include "tdoped/base/bits.h"
#include "tdoped/base/errors.h"
#include "tdoped/learning/first_round.h"
#include "tdoped/learning/gate_errors.h"
#include "tdoped/learning/sample_bounds.h"
#include "tdoped/learning/tomography.h"
#include "tdoped/linalg/normal_form.h"

namespace tdoped {

void LearningGoal::validate(int modes) const {
  if (nullity < 0 || nullity > modes) {
    throw InputError(fmt::format("the nullity is {}; it must be in 0..{}", nullity, modes));
  }
  if (!(epsilon > 0 && epsilon <= 1 && delta > 0 && delta <= 1)) {
    throw InputError("epsilon and delta must be in (0, 1]");
  }
  basis_count(nullity);
}

double LearningGoal::theorem_copies(int modes) const {
  return (mixed ? mixed_learning_copies : pure_learning_copies)(modes, nullity, epsilon, delta);
}

LearnedState learn(MeasurementSource& source, const LearningGoal& goal, double first_round_copies,
                   Shots shots_per_basis) {
  goal.validate(source.modes());
  // 1. Estimate the correlation matrix.
  const detail::FirstRound first = detail::first_round(source, first_round_copies);
  // 2. Its normal form gives the Gaussian unitary.
  const RealMatrix frame = normal_form(first.estimate.correlation).frame;
  // 3. Undo that unitary on each copy, and measure the first t qubits and the last n - t.
  const CoreCounts counts = source.measure_core(frame, goal.nullity, shots_per_basis);
  // 4. Tomography of the first t.
  LearnedState learned = reconstruct(frame, counts, goal.mixed, goal.delta, source.known_errors());
  detail::add_first_round(first, goal.delta, source.known_errors().state, learned);
  return learned;
}

LearnedState learn_with_theorem_budget(MeasurementSource& source, const LearningGoal& goal) {
  const int n = source.modes();
  goal.validate(n);
  const auto [t, epsilon, delta, mixed] = goal;
  to_shots(goal.theorem_copies(n));
  const auto bases = static_cast<double>(basis_count(t));
  if (mixed) {
    return learn(source, goal, mixed_frame_copies(n, t, epsilon, delta),
                 to_shots(mixed_tomography_copies(t, epsilon / 2, delta / 2) / bases));
  }
  // Lemma 43 is applied to each basis, since each needs its share of post-selected copies.
  const double needed = pure_tomography_copies(t, epsilon / 2, delta / 3) / bases;
  return learn(source, goal, frame_learning_copies(n, epsilon, delta),
               to_shots(boosted_runs(needed, delta / 3 / bases)));
}

LearnedState reconstruct(const RealMatrix& frame, const CoreCounts& counts, bool mixed,
                         double delta, const KnownErrors& known) {
  LearnedState learned{.copies = counts.copies()};
  if (known.gate > 0) learned.cx_gates = detail::cx_count(detail::undoing_circuit(frame));
  learned.gate_allowance = learned.cx_gates * known.gate;
  const KnownErrors errors = known.through(learned.cx_gates);
  const Shots leaks = counts.leaked.sum();
  learned.leak_rate = static_cast<double>(leaks) / static_cast<double>(learned.copies);
  const detail::Readout readout(errors, mode_count(frame));
  const auto [q, unseen_share] =
      readout.leak_bound(detail::qubit_count(counts.kept.rows()), leaks, learned.copies, delta / 2);
  // A mode that is empty in the true state has at most this occupation in the learned one.
  double stray = 0;
  if (mixed) {  // Algorithm 3 keeps every copy.
    auto [core, error] = detail::mixed_tomography(counts.kept + counts.leaked, delta / 2, readout);
    learned.state = MixedState{frame, std::move(core)};
    learned.core_error = error;
    learned.distance_bound = q / 2 + std::sqrt(q - 0.75 * q * q) + error;
    stray = q + error + 2 * errors.state;
  } else {  // Algorithm 1 keeps those in which the last n - t qubits read 0.
    const auto [core, error] = detail::pure_tomography(counts.kept, delta / 2, readout);
    learned.state = CompressedState{frame, StateVector::from_amplitudes(core)};
    learned.core_error = std::min(1.0, error + unseen_share);
    const double half = (learned.core_error + q * (1 - learned.core_error)) / 2;
    learned.distance_bound = half + std::sqrt(half * half + q);
    stray = std::pow(learned.distance_bound + errors.state, 2);
  }
  learned.suggested_nullity =
      spectrum_of(core_correlation_matrix(learned.state)).nullity(2 * stray + 1e-9);
  learned.distance_bound = std::min(1.0, learned.distance_bound + errors.state);
  return learned;
}

}  // namespace tdoped
