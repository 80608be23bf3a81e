// The log-likelihood of whole bit strings, as a function of a dense state.
#pragma once

#include "tdoped/learning/detail/likelihood_settings.h"

namespace tdoped::detail {

class Likelihood {
 public:
  /// `counts` are those of `likelihood_settings`. States are taken after the scrambling rotation.
  Likelihood(const std::vector<Counts>& counts, FlipRates rates);

  [[nodiscard]] double copies() const { return copies_; }

  struct Slope {
    double value;
    StateVector gradient;  ///< d value = 2 Re <gradient | d state>.
  };
  /// The mean over the copies of log(2^n p + floor), where p is the probability of what was read.
  /// The floor makes it smooth, and a large one leaves few local maxima.
  [[nodiscard]] Slope at(const StateVector& state, double floor) const;

 private:
  struct Measured {
    std::vector<Matchgate> gates;
    std::vector<Matchgate> inverse;
    bool mixes_parities;
    std::vector<std::pair<Index, double>> outcomes;  // With their counts.
  };
  [[nodiscard]] Slope of_setting(const Measured& setting, const StateVector& state,
                                 double floor) const;

  std::vector<Measured> settings_;
  FlipRates rates_;
  double copies_ = 0;
};

std::vector<Matchgate> inverse_gates(std::vector<Matchgate> gates);

/// Matchgates act up to a phase. This restores it, for a gradient that was carried back to `state`:
/// their inner product is positive.
void rephase(StateVector& gradient, const StateVector& state);

}  // namespace tdoped::detail
