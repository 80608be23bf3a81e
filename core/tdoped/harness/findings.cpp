#include <algorithm>
#include <cmath>

#include "tdoped/harness/claim.h"
#include "tdoped/learning/confidence.h"

namespace tdoped {

void Findings::at_most(const std::string& what, double measured, double bound, double rounding) {
  all_.push_back({what, measured, bound + rounding});
}

void Findings::rarely(const std::string& what, Shots failures, Shots trials, double delta) {
  if (rate_lower_bound(trials, trials, kFalseAlarm) <= delta) {
    throw std::logic_error("too few trials: '" + what + "' could never fail");
  }
  all_.push_back(
      {what, rate_lower_bound(failures, trials, kFalseAlarm), delta, failures, trials, delta});
}

void Findings::probably(const std::string& what, std::vector<double> errors, double epsilon,
                        double delta) {
  for (double& error : errors) error = std::isnan(error) ? HUGE_VAL : error;
  const Shots trials = std::ssize(errors);
  rarely(what, std::count_if(errors.begin(), errors.end(), [&](double e) { return e > epsilon; }),
         trials, delta);
  // The rate is refuted exactly when the error of this rank is over epsilon.
  Shots refuting = 1;
  while (refuting < trials && binomial_cdf(trials - refuting, trials, 1 - delta) > kFalseAlarm)
    ++refuting;
  std::sort(errors.begin(), errors.end(), std::greater());
  all_.back().measured = errors[refuting - 1];
  all_.back().bound = epsilon;
}

}  // namespace tdoped
