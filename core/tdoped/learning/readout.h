// How a device misreads its qubits, and the measurements that find that out.
#pragma once

#include "tdoped/states/sampling.h"

namespace tdoped {

/// For each qubit, the probability that it reads wrongly, whatever the others do.
struct FlipRates {
  RealVector zero_to_one;
  RealVector one_to_zero;

  static FlipRates uniform(int qubits, double rate) {
    return {RealVector::Constant(qubits, rate), RealVector::Constant(qubits, rate)};
  }
  [[nodiscard]] bool any() const { return !zero_to_one.isZero(0) || !one_to_zero.isZero(0); }
};

/// What the qubits read when they were all 0, and when they were all 1.
struct Calibration {
  Counts zeros;
  Counts ones;
};

}  // namespace tdoped
