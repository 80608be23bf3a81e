#include "tdoped/learning/detail/likelihood_budget.h"

#include <algorithm>
#include <limits>
#include <numbers>

#include <boost/math/special_functions/erf.hpp>

#include "tdoped/learning/detail/likelihood_fit.h"

namespace tdoped::detail {
namespace {

/// The z that a normal variable passes with that probability.
double sigmas(double probability) {
  return std::numbers::sqrt2 * boost::math::erfc_inv(2 * std::min(probability, 0.4));
}

}  // namespace

// The infidelity of a fit is about chi-squared, with one degree of freedom for each parameter.
double Budget::fit_infidelity(double parameters, double copies, double loss) const {
  const double unlucky = std::max(2.0, parameters) + caution * std::sqrt(2 * parameters);
  return loss + expected_infidelity(unlucky, copies, readout.rates());
}

// After k misses, the confidence limit on their mean is about (sqrt(k + 1) + z / 2)^2. With
// calibration there are two such limits, and two draws that can be unlucky.
double Budget::certificate_shots(double infidelity) const {
  const double z =
      calibrates ? 2 * sigmas(delta / 2) + std::numbers::sqrt2 * caution : sigmas(delta) + caution;
  const LeakDetector detector = readout.detector(0);
  const double seen = detector.seen_rate(infidelity);
  const double allowed = detector.seen_rate(calibrates ? 0.95 * target : target);
  const double gap = std::max(allowed - seen, 1e-3 * target);
  const double root = (z / 2 * std::sqrt(allowed) + std::sqrt(z * z / 4 * seen + gap)) / gap;
  return root * root * (1 - seen);
}

double Budget::fit_copies(double parameters, double loss) const {
  constexpr double kLeastForAParameter = 12;  // With fewer, the fit is far from its asymptote.
  const double least = fit_infidelity(parameters, 1, 0) / (0.75 * target - loss);
  double best = 0;
  double lowest = std::numeric_limits<double>::infinity();
  for (int step = 0; step < 100; ++step) {
    const double copies = std::max(least, kLeastForAParameter * parameters) * std::pow(1.05, step);
    const double shots =
        copies + (calibrates ? 2 : 1) * certificate_shots(fit_infidelity(parameters, copies, loss));
    if (shots < lowest) std::tie(best, lowest) = std::pair(copies, shots);
  }
  return best;
}

}  // namespace tdoped::detail
