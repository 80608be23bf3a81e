#include "tdoped/impurity/evolution.h"

#include <algorithm>

#include <fmt/format.h>

#include "tdoped/base/errors.h"
#include "tdoped/base/interrupt.h"
#include "tdoped/impurity/capped/capped_evolution.h"
#include "tdoped/impurity/dynamics/compressed_evolution.h"
#include "tdoped/impurity/propagator.h"
#include "tdoped/impurity/split.h"

namespace tdoped {
namespace {

constexpr int kMostAutoDenseModes = 20;
constexpr double kMostPoints = 100'000;
/// A term's copies and masks, and its kernels for each parity.
constexpr double kPropagatorTermBytes = 800;

/// The two spectra at each time, the free motion behind one, and a front's copy of them.
double point_bytes(const Hamiltonian& hamiltonian, const EvolutionOptions& options) {
  return (500 + 56.0 * hamiltonian.modes()) * static_cast<double>(options.times.size());
}

/// The state and the propagator's two vectors, the terms, and the points.
double dense_bytes(const Hamiltonian& hamiltonian, const EvolutionOptions& options) {
  const bool one_parity =
      is_even(hamiltonian.packed().loose) &&
      (!options.initial_state || options.initial_state->core.has_definite_parity());
  return vector_bytes(hamiltonian.modes(), one_parity ? 1.5 : 3) +
         detail::table_bytes(kPropagatorTermBytes *
                                 static_cast<double>(hamiltonian.packed().size()) +
                             point_bytes(hamiltonian, options));
}

Evolution evolve_dense(const Hamiltonian& hamiltonian, const detail::InitialState& initial,
                       const EvolutionOptions& options) {
  const int modes = hamiltonian.modes();
  const Propagator propagator(hamiltonian);
  StateVector state = initial.to_vector(options.memory);
  Evolution result{.engine = Engine::kDense, .active_modes = modes};
  double now = 0;
  double error = 0;
  for (const double time : options.times) {
    error += propagator.evolve(state, time - now);
    now = time;
    state.normalise();
    result.points.push_back({time, spectrum_of(correlation_matrix(state))});
    result.points.back().spectrum.error_bound = error;
    if (time > 0) options.progress(time / options.times.back());
  }
  if (options.keep_state) {
    result.state = CompressedState::from_vector(std::move(state));
    result.state->error_bound = error;
  }
  return result;
}

/// The bounds leave out that of the initial state.
Evolution evolve_by_either_engine(const Hamiltonian& hamiltonian, const EvolutionOptions& options) {
  const int modes = hamiltonian.modes();
  const double bytes = dense_bytes(hamiltonian, options);
  const auto require_dense_room = [&](const std::string& why) {
    options.memory.require(bytes, fmt::format("{}the dense engine on {} modes", why, modes));
  };
  if (options.engine == Engine::kDense) require_dense_room("");
  const detail::InitialState initial(hamiltonian, options);
  const auto dense = [&] { return evolve_dense(hamiltonian, initial, options); };
  const bool may_be_dense = options.engine != Engine::kCompressed && options.memory.allows(bytes);
  if (may_be_dense && (options.engine == Engine::kDense || modes <= kMostAutoDenseModes))
    return dense();

  const detail::Split parts = detail::split(hamiltonian, initial.parity);
  const double allowed =
      detail::kImpurityBasisShare * options.tolerance / std::max(options.times.back(), 1e-200);
  detail::PlacedImpurity impurity = options.engine == Engine::kCompressed
                                        ? detail::compressible_impurity(parts.rest, allowed)
                                        : detail::place_impurity(parts.rest, allowed);
  if (!impurity.obstacle.empty()) {
    require_dense_room("the compressed engine does not apply: " + impurity.obstacle + "; and ");
    return dense();
  }
  impurity.dropped += hamiltonian.dropped();
  // For each amplitude the compressed engine does some tens of times the work.
  const auto is_better_dense = [&](int active) { return may_be_dense && active + 5 > modes; };
  detail::InitialState shrunk = initial;
  if (options.initial_state)
    shrunk.compressed.shrink(detail::kInitialCoreShare * options.tolerance);
  if (is_better_dense(shrunk.compressed.core.modes())) return dense();
  const double held = hamiltonian.packed().bytes() + detail::bytes_of(parts.quadratic) +
                      detail::bytes_of(parts.rest.loose) + point_bytes(hamiltonian, options);
  const detail::CompressedEvolution compressed(parts.quadratic, std::move(impurity), modes,
                                               std::move(shrunk), options, held);
  if (is_better_dense(compressed.reaches_the_end() ? compressed.active_modes() : modes))
    return dense();
  return compressed.run();
}

}  // namespace

Evolution evolve(const Hamiltonian& hamiltonian, const EvolutionOptions& options) {
  const std::vector<double>& times = options.times;
  if (times.empty() || !(times.front() >= 0) || !std::is_sorted(times.begin(), times.end())) {
    throw InputError("the times must ascend from 0 or later");
  }
  // Either engine copies the terms that are not packed.
  const detail::PackedSum& terms = hamiltonian.packed();
  options.memory.require(detail::table_bytes(terms.bytes() + detail::bytes_of(terms.loose) +
                                             point_bytes(hamiltonian, options)),
                         "the Hamiltonian with the list of points");
  if (options.max_core)
    return detail::evolve_capped(hamiltonian, options, point_bytes(hamiltonian, options));
  Evolution result = evolve_by_either_engine(hamiltonian, options);
  // A unitary keeps trace distances as they are.
  const double inherited = options.initial_state ? options.initial_state->error_bound : 0;
  for (EvolutionPoint& point : result.points) point.spectrum.error_bound += inherited;
  if (result.state) result.state->error_bound += inherited;
  return result;
}

double compressible_time(const Hamiltonian& hamiltonian, int nullity, double epsilon, double step,
                         double tolerance, double latest) {
  // The cost climbs steeply with the horizon, so horizons grow slowly.
  for (double horizon = 0.4;; horizon *= 1.25) {
    detail::check_interrupt();
    const double end = std::min(latest, step * std::ceil(horizon / step + 0.5));
    const Evolution run = evolve(
        hamiltonian, {.times = time_grid(end, step), .tolerance = tolerance, .occupations = false});
    for (std::size_t i = 1; i < run.points.size(); ++i) {
      const double before = run.points[i - 1].spectrum.distance_upper(nullity);
      const double after = run.points[i].spectrum.distance_upper(nullity);
      if (after <= epsilon) continue;
      return std::lerp(run.points[i - 1].time, run.points[i].time,
                       (epsilon - before) / (after - before));
    }
    if (!run.shortfall.empty()) throw LimitError(run.shortfall);
    if (end == latest) return latest;
  }
}

std::vector<double> time_grid(double time, double step) {
  if (!(time >= 0 && step > 0)) throw InputError("a time grid needs time >= 0 and step > 0");
  if (time / step > kMostPoints) {
    throw LimitError(fmt::format("a time grid has at most {} steps", kMostPoints));
  }
  std::vector<double> times;
  for (int i = 0; i * step < time - 1e-9 * step; ++i) times.push_back(i * step);
  times.push_back(time);
  return times;
}

}  // namespace tdoped
