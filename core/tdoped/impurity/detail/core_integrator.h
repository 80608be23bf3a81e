#pragma once

#include <array>
#include <functional>

#include "tdoped/impurity/detail/active_space.h"
#include "tdoped/states/state_vector.h"

namespace tdoped::detail {

/// Solves i psi' = H_impurity(t) psi on the active modes, from their vacuum, by the Dormand-Prince
/// 5(4) pair. It advances with the fifth-order result, and sums the fourth-order error estimates.
class CoreIntegrator {
 public:
  /// The vectors it holds, in units of 2^modes amplitudes. Each has definite parity.
  static constexpr double kVectors = 5.5;

  /// The estimates sum to at most `tolerance` over the horizon of the space.
  CoreIntegrator(const ActiveSpace& space, int modes, const MajoranaSum& impurity, double rate,
                 double tolerance);

  /// `after_step` gets the time after each step.
  void advance_to(double time, const std::function<void(double)>& after_step);
  /// Normalised.
  [[nodiscard]] StateVector state() const;
  [[nodiscard]] double error_estimate() const { return error_; }

 private:
  void derivative(double time, const StateVector& in, StateVector& out);
  /// Leaves the new state in trial_, and returns the estimate of its error.
  double try_step(double step);

  const ActiveSpace& space_;
  MajoranaSum impurity_;  // On the Majoranas 0..kappa-1.
  double error_per_time_;
  double longest_step_;
  double step_;
  double time_ = 0;
  double error_ = 0;
  StateVector state_;
  StateVector trial_;
  std::array<StateVector, 6> slopes_;
  std::array<StateVector, 2> partial_;  // Products of an even and an odd number of Majoranas.
};

}  // namespace tdoped::detail
