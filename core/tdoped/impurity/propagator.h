#pragma once

#include <memory>

#include "tdoped/operators/hamiltonian.h"
#include "tdoped/states/state_vector.h"

namespace tdoped {

/// e^{-iHt} on dense vectors, by a Chebyshev series. It holds two more vectors while it works.
class Propagator {
 public:
  /// A bound on the norm of the error of one `evolve` call, for each 500 of ||H|| t.
  static constexpr double kAccuracy = 1e-11;

  explicit Propagator(const Hamiltonian& hamiltonian);

  /// Returns the error bound. The time may be negative.
  double evolve(StateVector& state, double time) const;

 private:
  struct Parts;
  std::shared_ptr<const Parts> parts_;
};

/// The product formula of order 1 or 2 for e^{-iHT}|0...0>, which alternates the exact evolutions
/// of the quadratic part and of the rest. With no steps the rest is left out.
StateVector trotter_state(const Hamiltonian& hamiltonian, double time, int steps, int order);

/// The nullity that gate counting promises (the paper's last section): kappa t' for the fewest
/// steps t' that come within epsilon^2 / (4 (n - kappa t')) of the true state, or else n.
int trotter_nullity(const Hamiltonian& hamiltonian, double time, double epsilon, int order);

/// The paper's method: (1 - i H step)^{T / step} |0...0>, normalised.
StateVector euler_state(const Hamiltonian& hamiltonian, double time, double step);

}  // namespace tdoped
