#include "tdoped/commands/spectra.h"

#include <algorithm>

namespace tdoped::commands {

ReportedSpectrum reported(Spectrum spectrum, double epsilon) {
  const int nullity = spectrum.nullity();
  const int approximate_nullity = spectrum.approximate_nullity(epsilon);
  return {std::move(spectrum), nullity, approximate_nullity};
}

Figure spectrum_figure(const Spectrum& spectrum, const std::string& title) {
  constexpr int kPlottedModes = 100;
  Series lower{.name = "(1 − λ) / 2, a lower bound"};
  Series upper{.name = "Truncation error, an upper bound"};
  for (int t = 0; t < std::min({spectrum.nullity(1e-14) + 1, spectrum.modes(), kPlottedModes});
       ++t) {
    lower.x.push_back(t);
    lower.y.push_back(std::max(spectrum.distance_lower(t), 1e-16));
    upper.y.push_back(std::max(spectrum.distance_upper(t), 1e-16));
  }
  upper.x = lower.x;
  return {{title, {"Nullity t"}, {"Distance to the t-compressible states", true}, {upper, lower}}};
}

}  // namespace tdoped::commands
