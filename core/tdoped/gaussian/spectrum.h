#pragma once

#include "tdoped/base/types.h"

namespace tdoped {

/// What the correlation matrix C[j][k] = -i <gamma_j gamma_k> says about a state.
struct Spectrum {
  RealVector normal_eigenvalues;  ///< Ascending.
  RealVector occupations;         ///< (1 - C[2k][2k+1]) / 2.
  double error_bound = 0;         ///< On the trace distance to the state that was meant.

  [[nodiscard]] int modes() const { return static_cast<int>(normal_eigenvalues.size()); }
  /// Definition 33: the number of normal eigenvalues with 1 - lambda > threshold.
  [[nodiscard]] int nullity(double threshold = 1e-9) const;
  /// The least t with distance_upper(t) <= epsilon.
  [[nodiscard]] int approximate_nullity(double epsilon) const;
  /// Proposition 46: sqrt(sum_{k >= t} (1 - lambda_k) / 2) bounds the trace distance to the
  /// t-compressible states from above. The paper calls it the truncation error.
  [[nodiscard]] double distance_upper(int t) const;
  /// Proposition 47: (1 - lambda_t) / 2 bounds it from below.
  [[nodiscard]] double distance_lower(int t) const;

  /// n - sum lambda^2, from 0 to the nullity (Sierant, Stornati and Turkeshi, arXiv:2506.00116).
  [[nodiscard]] double antiflatness() const;
  /// The fewest gates on kappa Majoranas with which Gaussian unitaries could make, from |0...0>,
  /// any state within `error_bound`. A SWAP or a controlled phase has kappa = 4.
  [[nodiscard]] int least_gates(int kappa = 4, double threshold = 1e-9) const;
};

/// Eigenvalues above 1, from rounding or from shot noise, are lowered to 1.
Spectrum spectrum_of(const RealMatrix& correlation);

/// The spectrum of a core beside empty modes, without the occupations.
Spectrum padded_spectrum(const RealMatrix& core_correlation, int modes);

/// The correlation matrix of |0...0>, the paper's Omega.
RealMatrix vacuum_correlation(int modes);

}  // namespace tdoped
