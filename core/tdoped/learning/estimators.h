// Unbiased estimates of the correlation matrix. Each spends `copies`, rounded up to whole settings.
#pragma once

#include <vector>

#include "tdoped/gaussian/spectrum.h"
#include "tdoped/learning/measurement_source.h"

namespace tdoped {

struct CorrelationEstimate {
  RealMatrix correlation;
  Shots copies = 0;
  /// Shots behind each entry: the fewest, or for shadows the expected number.
  double shots_per_entry = 0;

  /// The operator-norm error is at most this, with probability 1 - delta (matrix Bernstein).
  [[nodiscard]] double radius(double delta) const;
  /// The least nullity that the data do not rule out at that confidence.
  [[nodiscard]] int suggested_nullity(double delta) const;
  /// Pools another estimate by the same method.
  void merge(const CorrelationEstimate& other);
};

/// 2n - 1 pairings that hold every pair of Majoranas once: a round-robin tournament.
std::vector<Pairing> commuting_pairings(int modes);

/// Lemma 37: each of the n(2n - 1) Paulis on its own.
CorrelationEstimate estimate_by_paulis(MeasurementSource& source, double copies);

/// Lemma 38: the commuting pairings.
CorrelationEstimate estimate_by_pairings(MeasurementSource& source, double copies);

/// Matchgate shadows: a uniformly random pairing for every copy.
CorrelationEstimate estimate_by_shadows(MeasurementSource& source, double copies, Rng& rng);

}  // namespace tdoped
