#pragma once

#include <utility>
#include <vector>

#include "tdoped/learning/measurement_source.h"
#include "tdoped/states/state.h"

namespace tdoped::detail {

/// The exact mean and covariance of one shot of a pairing. Four-point functions are Wick's theorem
/// plus a cumulant, and the cumulant lives on the core alone.
class PairingMoments {
 public:
  PairingMoments(const State& state, const MemoryLimit& limit);

  [[nodiscard]] RealVector mean(const Pairing& pairing) const;
  [[nodiscard]] RealMatrix covariance(const Pairing& pairing) const;

 private:
  RealMatrix correlation_;
  RealMatrix core_columns_;
  std::vector<std::pair<int, int>> pairs_;  // Of core Majoranas.
  RealMatrix cumulant_;                     // Between two such pairs.
};

}  // namespace tdoped::detail
