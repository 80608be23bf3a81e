#include "tdoped/learning/confidence.h"

#include <boost/math/special_functions/beta.hpp>

namespace tdoped {

double binomial_cdf(Shots events, Shots trials, double rate) {
  if (events < 0 || events >= trials) return events < 0 ? 0 : 1;
  return boost::math::ibetac(static_cast<double>(events + 1), static_cast<double>(trials - events),
                             rate);
}

double rate_upper_bound(Shots events, Shots trials, double delta) {
  if (events >= trials) return 1;
  const double seen = static_cast<double>(events) / static_cast<double>(trials);
  const auto tail = [&](double rate) {
    if (trials <= 1'000'000) return binomial_cdf(events, trials, rate);
    const double divergence = (events == 0 ? 0 : seen * std::log(seen / rate)) +
                              (1 - seen) * (std::log1p(-seen) - std::log1p(-rate));
    return std::exp(-static_cast<double>(trials) * divergence);
  };
  double low = seen;
  double high = 1;
  for (int step = 0; step < 200 && high - low > 1e-6 * (high - seen); ++step) {
    const double middle = (low + high) / 2;
    (tail(middle) > delta ? low : high) = middle;
  }
  return high;
}

double rate_lower_bound(Shots events, Shots trials, double delta) {
  return 1 - rate_upper_bound(trials - events, trials, delta);
}

double bernstein_radius(double variance, double range, double log_term) {
  const double linear = range * log_term / 3;
  return linear + std::sqrt(linear * linear + 2 * variance * log_term);
}

}  // namespace tdoped
