#pragma once

#include <cmath>

#include "tdoped/learning/detail/readout.h"

namespace tdoped::detail {

/// The share of delta for attempt 0, 1, 2, ...; the shares sum to delta.
inline double delta_share(double delta, int attempt) {
  return delta / ((attempt + 1.0) * (attempt + 2.0));
}

/// A first round that grows by powers of two, with a confidence radius that holds at all sizes at
/// once, so that the data may decide when to stop.
class DoublingEstimate {
 public:
  DoublingEstimate(MeasurementSource& source, double first_copies, double delta)
      : source_(source), estimate_(first_round(source, first_copies)), delta_(delta) {}

  [[nodiscard]] const CorrelationEstimate& estimate() const { return estimate_; }
  [[nodiscard]] double copies() const { return static_cast<double>(estimate_.copies); }
  [[nodiscard]] double delta() const { return delta_share(delta_, level_); }
  [[nodiscard]] double radius() const { return estimate_.radius(delta()); }

  void double_up(int times) {
    estimate_.merge(first_round(source_, (std::ldexp(1.0, times) - 1) * copies()));
    level_ += times;
  }

 private:
  MeasurementSource& source_;
  CorrelationEstimate estimate_;
  double delta_;
  int level_ = 0;
};

}  // namespace tdoped::detail
