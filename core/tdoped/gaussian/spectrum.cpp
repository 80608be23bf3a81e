#include "tdoped/gaussian/spectrum.h"

#include "tdoped/linalg/normal_form.h"

namespace tdoped {

int Spectrum::nullity(double threshold) const {
  return static_cast<int>((1 - normal_eigenvalues.array() > threshold).count());
}

int Spectrum::approximate_nullity(double epsilon) const {
  double tail = 0;
  for (int t = modes(); t > 0; --t) {
    tail += (1 - normal_eigenvalues[t - 1]) / 2;
    if (tail > epsilon * epsilon) return t;
  }
  return 0;
}

double Spectrum::distance_upper(int t) const {
  if (t >= modes()) return 0;
  return std::sqrt((1 - normal_eigenvalues.tail(modes() - t).array()).sum() / 2);
}

double Spectrum::distance_lower(int t) const {
  return t >= modes() ? 0 : (1 - normal_eigenvalues[t]) / 2;
}

double Spectrum::antiflatness() const { return (1 - normal_eigenvalues.array().square()).sum(); }

// A trace distance e moves an eigenvalue by at most 2e.
int Spectrum::least_gates(int kappa, double threshold) const {
  return (nullity(threshold + 2 * error_bound) + kappa - 1) / kappa;
}

Spectrum spectrum_of(const RealMatrix& correlation) {
  Spectrum spectrum = padded_spectrum(correlation, mode_count(correlation));
  spectrum.occupations.resize(spectrum.modes());
  for (Index k = 0; k < spectrum.modes(); ++k) {
    spectrum.occupations[k] = (1 - correlation(2 * k, 2 * k + 1)) / 2;
  }
  return spectrum;
}

Spectrum padded_spectrum(const RealMatrix& core_correlation, int modes) {
  Spectrum spectrum{.normal_eigenvalues = RealVector::Ones(modes)};
  spectrum.normal_eigenvalues.head(mode_count(core_correlation)) =
      normal_eigenvalues(core_correlation).cwiseMin(1.0);
  return spectrum;
}

RealMatrix vacuum_correlation(int modes) { return block_form(RealVector::Ones(modes)); }

}  // namespace tdoped
