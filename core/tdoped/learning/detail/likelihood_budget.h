// How many shots the likelihood method asks for. These are estimates, and no bound rests on them.
#pragma once

#include "tdoped/learning/detail/readout.h"

namespace tdoped::detail {

struct Budget {
  double target;   ///< The infidelity to certify, epsilon^2.
  double delta;    ///< Of the next certificate.
  double caution;  ///< In standard deviations.
  Readout readout;
  bool calibrates;

  /// What so many copies leave of a model with so many parameters, with bad luck. The model itself
  /// is `loss` from the state.
  [[nodiscard]] double fit_infidelity(double parameters, double copies, double loss) const;
  /// To certify a guess whose infidelity is under the target.
  [[nodiscard]] double certificate_shots(double infidelity) const;
  /// The copies to fit that cost least, together with the certificate.
  [[nodiscard]] double fit_copies(double parameters, double loss) const;
};

}  // namespace tdoped::detail
