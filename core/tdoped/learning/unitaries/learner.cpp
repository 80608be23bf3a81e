#include <algorithm>
#include <numbers>

#include <fmt/format.h>

#include "tdoped/base/errors.h"
#include "tdoped/base/interrupt.h"
#include "tdoped/learning/confidence.h"
#include "tdoped/learning/first_round.h"
#include "tdoped/learning/schedule.h"
#include "tdoped/learning/tomography.h"
#include "tdoped/learning/unitaries.h"
#include "tdoped/learning/unitaries/choi.h"

namespace tdoped {
namespace {

/// The estimate of M[j][k] = -i <gamma_j gamma_2n+k>.
struct CrossCorrelations {
  detail::ChoiFrame frame;
  Shots queries;
  int least_core;  ///< That it does not rule out.
};

/// Setting s reads the entries with k = j + s.
CrossCorrelations cross_correlations(MeasurementSource& choi, Shots shots, double delta) {
  const int size = choi.modes();
  const Shots queries = to_shots(static_cast<double>(shots) * size);
  std::vector<PairingRequest> requests(size, {{}, shots});
  for (int s = 0; s < size; ++s) {
    for (int j = 0; j < size; ++j)
      requests[s].pairing.insert(requests[s].pairing.end(), {j, size + (j + s) % size});
  }
  const std::vector<PairingData> data = choi.measure_pairings(requests);
  RealMatrix cross(size, size);
  for (int s = 0; s < size; ++s) {
    for (int j = 0; j < size; ++j) cross(j, (j + s) % size) = data[s].means[j];
  }
  // One shot is a signed permutation, so matrix Bernstein bounds every singular value's error.
  const double weight = 1 / static_cast<double>(shots);
  const double radius = bernstein_radius(size * weight, 2 * weight, std::log(2 * size / delta));
  const detail::ChoiFrame frame(cross);
  return {frame, queries, frame.core_qubits(radius + 2 * choi.known_errors().state)};
}

/// What one Frobenius norm on the core can be in the operator norm.
double core_factor(int core_qubits) { return std::sqrt(std::ldexp(1.0, core_qubits)); }

/// A leak q out of the Choi state's core costs at most this times sqrt(q), in the operator norm.
double leak_factor(int qubits, int core_qubits) {
  const int outer = 2 * (qubits - core_qubits);
  const int not_linear = std::min(outer, 2 * core_qubits);
  return outer - not_linear + not_linear * core_factor(core_qubits);
}

LearnedUnitary second_round(MeasurementSource& choi, const CrossCorrelations& first, int m,
                            Shots shots_per_basis, double delta) {
  const int qubits = choi.modes() / 2;
  const CoreCounts counts = choi.measure_core(first.frame.frame(m), 2 * m, shots_per_basis);
  const auto [core, error] = pure_tomography(counts.kept, delta / 2);
  auto [unitary, adjustment] = first.frame.unitary(core);
  const double q =
      m == qubits ? 0 : rate_upper_bound(counts.leaked.sum(), counts.copies(), delta / 2);
  // Unit vectors at trace distance s are this far apart, after the best phase.
  const double chord = 2 * std::sin(std::asin(error) / 2);
  // The Choi state that was meant is within this of the one measured, as a vector.
  const double own = std::numbers::sqrt2 * choi.known_errors().state;
  const double bound = leak_factor(qubits, m) * (std::sqrt(q) + own) + (1 / std::sqrt(1 - q) - 1) +
                       core_factor(m) * (chord + own) + adjustment;
  return {std::move(unitary), counts.copies(), first.least_core > m ? 1 : std::min(1.0, bound),
          first.least_core};
}

void validate_queries(const MeasurementSource& choi, const UnitaryGoal& goal) {
  const KnownErrors errors = choi.known_errors();
  if (choi.modes() % 2 != 0 || errors.readout > 0 || errors.calibration)
    throw InputError("a Choi state has an even number of modes, and must be read without fault");
  goal.validate(choi.modes() / 2);
}

}  // namespace

void UnitaryGoal::validate(int qubits) const {
  if (core_qubits < 0 || core_qubits > qubits) {
    throw InputError(
        fmt::format("the core has {} qubits; it must have 0..{}", core_qubits, qubits));
  }
  if (!(epsilon > 0 && epsilon <= 1 && delta > 0 && delta <= 1))
    throw InputError("epsilon and delta must be in (0, 1]");
  if (core_qubits > kMaxUnitaryCore) {
    throw LimitError(fmt::format("process tomography handles a core of at most {} qubits, not {}",
                                 kMaxUnitaryCore, core_qubits));
  }
}

LearnedUnitary learn_unitary(MeasurementSource& choi, const UnitaryGoal& goal,
                             Shots shots_per_setting, Shots shots_per_basis) {
  validate_queries(choi, goal);
  if (shots_per_setting < 1 || shots_per_basis < 1) throw InputError("each round needs shots");
  // 1. The singular vectors of M give the two Gaussian unitaries.
  const CrossCorrelations first = cross_correlations(choi, shots_per_setting, goal.delta);
  // 2. With those undone, tomography gives the core, and the leak shows what is left.
  LearnedUnitary learned = second_round(choi, first, goal.core_qubits, shots_per_basis, goal.delta);
  learned.queries += first.queries;
  return learned;
}

// Every round is drawn afresh and has its own share of delta, so the schedule affects only the
// cost.
LearnedUnitary learn_unitary_certified(MeasurementSource& choi, const UnitaryGoal& goal) {
  constexpr double kMostQueries = 1e17;
  constexpr int kMostSecondRounds = 4;
  validate_queries(choi, goal);
  const int m = goal.core_qubits;
  const auto bases = static_cast<double>(basis_count(2 * m));
  const double factor = std::max(1.0, leak_factor(choi.modes() / 2, m));
  const double leak_target = std::pow(0.6 * goal.epsilon / factor, 2);
  const double probe_shots = 100 / leak_target / bases;

  Shots queries = 0;
  int rounds = 0;
  double shots = 500.0 * choi.modes();
  const auto first_round = [&] {
    detail::check_interrupt();
    CrossCorrelations result =
        cross_correlations(choi, to_shots(shots), detail::delta_share(goal.delta, rounds++));
    queries += result.queries;
    return result;
  };
  CrossCorrelations first = first_round();
  while (first.least_core <= m) {
    const CoreCounts probe = choi.measure_core(first.frame.frame(m), 2 * m, to_shots(probe_shots));
    queries += probe.copies();
    const double excess =
        static_cast<double>(probe.leaked.sum()) / static_cast<double>(probe.copies()) / leak_target;
    shots *= std::clamp(1.4 * excess, 2.0, 1e4);  // The leak falls as 1 / shots.
    if (excess <= 1 || shots * choi.modes() > kMostQueries) break;
    first = first_round();
  }
  if (first.least_core > m) {  // A sharper look makes the suggestion worth having.
    shots = std::min(1000 * shots, kMostQueries / choi.modes());
    first = first_round();
  }

  const double radius = 0.2 * goal.epsilon / core_factor(m);
  shots = std::max(probe_shots, tomography_shots(2 * m, radius, goal.delta / 4));
  for (int attempt = 0;; ++attempt, shots *= 4) {
    LearnedUnitary learned =
        second_round(choi, first, m, to_shots(shots), detail::delta_share(goal.delta, attempt));
    queries += learned.queries;
    learned.queries = queries;
    if (learned.distance_bound <= goal.epsilon || learned.distance_bound >= 1 ||
        attempt + 1 == kMostSecondRounds)
      return learned;
  }
}

}  // namespace tdoped
