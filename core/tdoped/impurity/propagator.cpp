#include "tdoped/impurity/propagator.h"

#include <fmt/format.h>

#include "tdoped/base/errors.h"
#include "tdoped/base/interrupt.h"
#include "tdoped/base/limits.h"
#include "tdoped/impurity/split.h"
#include "tdoped/linalg/chebyshev.h"
#include "tdoped/states/dense/dense_operator.h"

namespace tdoped {

struct Propagator::Parts {
  double constant;
  double norm;
  double dropped;
  detail::DenseOperator generator;  // -i (H - constant)
};

Propagator::Propagator(const Hamiltonian& hamiltonian) {
  const int modes = hamiltonian.modes();
  if (modes > 40) throw LimitError(fmt::format("a dense vector cannot have {} modes", modes));
  const detail::Split split = detail::split(hamiltonian);
  parts_ = std::make_shared<const Parts>(
      Parts{split.constant,
            detail::norm_bound(split, modes),
            hamiltonian.dropped(),
            {detail::mask_terms(-kI * (split.quadratic + split.rest.unpacked())), modes}});
}

double Propagator::evolve(StateVector& state, double time) const {
  const double angle = parts_->norm * time;
  if (!(std::abs(angle) <= 1e7)) {
    throw LimitError(fmt::format("||H|| t is {:.3g}; the most is 1e7", std::abs(angle)));
  }
  const int pieces = static_cast<int>(std::ceil(std::abs(angle) / 500));
  for (int piece = 0; piece < pieces; ++piece) {
    StateVector result = StateVector::zero(state.modes());
    StateVector work = StateVector::zero(state.modes());
    // Half of the accuracy is left for rounding.
    detail::clenshaw(detail::chebyshev_weights(angle / pieces, kAccuracy / 2), result, work,
                     [&](double factor, const StateVector& in, StateVector& out, double weight) {
                       parts_->generator.apply(in, out, factor / parts_->norm, 1, weight, &state);
                     });
    state = std::move(result);
  }
  if (parts_->constant != 0) state.scale(std::polar(1.0, -parts_->constant * time));
  return pieces * kAccuracy + parts_->dropped * std::abs(time);
}

StateVector trotter_state(const Hamiltonian& hamiltonian, double time, int steps, int order) {
  if (order != 1 && order != 2) throw InputError("a product formula has order 1 or 2");
  const detail::Split split = detail::split(hamiltonian, 0);
  const Propagator free(Hamiltonian(split.quadratic, hamiltonian.modes()));
  const Propagator impurity(Hamiltonian(split.rest.unpacked(), hamiltonian.modes()));
  StateVector state(hamiltonian.modes());
  if (steps == 0) free.evolve(state, time);
  for (int step = 0; step < steps; ++step) {
    detail::check_interrupt();
    if (order == 2) free.evolve(state, time / steps / 2);
    impurity.evolve(state, time / steps);
    free.evolve(state, time / steps / order);
  }
  return state;
}

int trotter_nullity(const Hamiltonian& hamiltonian, double time, double epsilon, int order) {
  const int modes = hamiltonian.modes();
  const int kappa = static_cast<int>(detail::split(hamiltonian, 0).rest.support().size());
  MemoryLimit().require(vector_bytes(modes, 4), "the dense engine");
  StateVector exact(modes);
  Propagator(hamiltonian).evolve(exact, time);
  for (int steps = 0; kappa * steps < modes; ++steps) {
    const double distance = trace_distance(exact, trotter_state(hamiltonian, time, steps, order));
    if (kappa == 0 || distance <= epsilon * epsilon / (4 * (modes - kappa * steps))) {
      return kappa * steps;
    }
  }
  return modes;
}

StateVector euler_state(const Hamiltonian& hamiltonian, double time, double step) {
  if (!(step > 0 && time / step <= 1e9)) throw InputError("the Euler step must be positive");
  StateVector state(hamiltonian.modes());
  StateVector next = state;
  const detail::DenseOperator generator(detail::mask_terms(-kI * hamiltonian.sum()), state.modes());
  for (auto left = std::lround(time / step); left > 0; --left) {
    detail::check_interrupt();
    generator.apply(state, next, step, 0, 1, &state);
    std::swap(state, next);
    if (left % 64 == 1) state.normalise();
  }
  return state;
}

}  // namespace tdoped
