#pragma once

#include "tdoped/base/random.h"

namespace tdoped {

/// The true rate is above this with probability at most `delta`. Exact (Clopper-Pearson) up to a
/// million trials; past that the Chernoff bound, which is rigorous and slightly wider.
double rate_upper_bound(Shots events, Shots trials, double delta);
double rate_lower_bound(Shots events, Shots trials, double delta);

/// P(Binomial(trials, rate) <= events).
double binomial_cdf(Shots events, Shots trials, double rate);

/// Matrix Bernstein: a sum of independent centred Hermitian matrices, each of norm at most `range`
/// and of total variance `variance`, exceeds this radius with probability at most e^{-log_term}
/// times the dimension, on each side.
double bernstein_radius(double variance, double range, double log_term);

}  // namespace tdoped
