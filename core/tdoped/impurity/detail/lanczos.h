#pragma once

#include <vector>

#include "tdoped/impurity/detail/sector_operator.h"

namespace tdoped::detail {

/// The three-term recurrence q_k = p_k(H) q_0, with no restart and no reorthogonalisation. It holds
/// three vectors and a tridiagonal matrix T, so it can run for as long as close levels need.
class Lanczos {
 public:
  /// `start` is a unit vector.
  Lanczos(const SectorOperator& sector, RealVector start);

  /// Takes an eighth more steps. Throws a LimitError after some millions.
  void extend();
  /// The lowest eigenvalue of T: at or above the lowest level.
  [[nodiscard]] double lowest_value() const;
  /// The greatest log |p_k(shift)|, for a shift below lowest_value(). As ||q_k|| = 1, no level
  /// under the shift has an amplitude in q_0 above 1 / |p_k(shift)|.
  [[nodiscard]] double log_growth(double shift) const;

  /// The weights of the q_k in a unit vector of the lowest level, and its predicted residual.
  struct Weights {
    RealVector values;
    double residual;
  };
  [[nodiscard]] Weights lowest_weights() const;
  /// sum_k weights[k] q_k, normalised. It runs the recurrence again.
  static RealVector combination(const SectorOperator& sector, RealVector start,
                                const RealVector& weights);

 private:
  void step();
  /// The pivots of T - shift = L D L^T, for as long as they are positive.
  [[nodiscard]] std::vector<double> pivots(double shift) const;

  const SectorOperator& sector_;
  RealVector previous_;
  RealVector current_;
  RealVector next_;
  std::vector<double> diagonal_;
  std::vector<double> couplings_;  // Of q_k to q_{k+1}. A zero ends the recurrence.
};

}  // namespace tdoped::detail
