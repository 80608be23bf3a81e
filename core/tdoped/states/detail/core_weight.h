// The weight 2^m <core| rho |core> of a Gaussian state rho on the modes of a core. With G its
// correlation matrix, that is the sum over even sets S of Pf(G_S) (-i)^(|S|/2) <gamma_S>.
#pragma once

#include "tdoped/base/detail/kernels.h"
#include "tdoped/states/state_vector.h"

namespace tdoped::detail {

/// (-i)^(|S|/2) <gamma_S> for every even set S of Majoranas, at index S / 2. It costs m 4^m.
RealVector even_moments(const StateVector& core);

/// The sum itself, in m 4^m steps. Only the upper half of `correlation` is read.
double weight_by_moments(const RealVector& moments, const RealMatrix& correlation,
                         const Kernels& kernels);

/// The same from the core in the normal modes of rho, in m^2 2^m steps.
double weight_by_rotation(StateVector core, const RealMatrix& correlation);

}  // namespace tdoped::detail
