#pragma once

#include <limits>

#include "tdoped/base/random.h"
#include "tdoped/impurity/detail/sector_operator.h"

namespace tdoped::detail {

/// The lowest levels of one sector, and a floor under all its others.
class SectorSearch {
 public:
  /// The most vectors that a search holds at once, the levels apart.
  static constexpr int kWorkVectors = 32;
  /// A floor that is asked for may be missed by this much.
  static constexpr double kMargin = 4e-11;

  explicit SectorSearch(SectorOperator sector) : sector_(std::move(sector)) {}

  /// Ascending.
  [[nodiscard]] const std::vector<Level>& levels() const { return sector_.deflated(); }
  [[nodiscard]] ComplexVector lowest_amplitudes() const {
    return sector_.amplitudes(levels().front().vector);
  }
  /// With k levels found, a lower bound on the (k + 1)-th lowest. Each time that it is raised, it
  /// is wrong with a probability of at most 1e-6 over the random start.
  [[nodiscard]] double floor() const { return floor_; }

  /// A quick value at or above the lowest level.
  [[nodiscard]] double rough_value(Rng& rng) const;
  /// Adds a level: nearly always the lowest that is left.
  void find_level(Rng& rng);
  void forget_highest();
  /// Raises the floor to target - kMargin or higher; false if a level that is left is under target.
  bool raise_floor(double target, Rng& rng);

 private:
  [[nodiscard]] RealVector random_start(Rng& rng) const;
  [[nodiscard]] RealVector lowest_vector(Rng& rng);

  SectorOperator sector_;
  double floor_ = -std::numeric_limits<double>::infinity();
  bool restarts_converge_ = true;
};

}  // namespace tdoped::detail
