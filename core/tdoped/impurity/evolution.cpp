#include "tdoped/impurity/evolution.h"

#include <algorithm>

#include <fmt/core.h>

#include "tdoped/base/errors.h"
#include "tdoped/impurity/detail/compressed_evolution.h"
#include "tdoped/impurity/propagator.h"

namespace tdoped {
namespace {

constexpr int kMostAutoDenseModes = 20;
constexpr double kMostPoints = 100'000;

/// The state and the propagator's two vectors.
double dense_bytes(const Hamiltonian& hamiltonian) {
  return vector_bytes(hamiltonian.modes(), is_even(hamiltonian.sum()) ? 1.5 : 3);
}

Evolution evolve_dense(const Hamiltonian& hamiltonian, const detail::InitialState& initial,
                       const EvolutionOptions& options) {
  const int modes = hamiltonian.modes();
  const Propagator propagator(hamiltonian);
  Index bits = 0;
  for (int k = 0; k < initial.z.size(); ++k) bits += initial.z[k] < 0 ? dimension(k) : 0;
  StateVector state = options.from_free_ground
                          ? CompressedState{initial.frame, StateVector()}.to_vector(options.memory)
                          : StateVector(modes, bits);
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

}  // namespace

Evolution evolve(const Hamiltonian& hamiltonian, const EvolutionOptions& options) {
  const std::vector<double>& times = options.times;
  if (times.empty() || !(times.front() >= 0) || !std::is_sorted(times.begin(), times.end())) {
    throw InputError("the times must ascend from 0 or later");
  }
  const int modes = hamiltonian.modes();
  options.memory.require(16.0 * modes * static_cast<double>(times.size()), "the list of points");
  const auto require_dense_room = [&](const std::string& why) {
    options.memory.require(dense_bytes(hamiltonian),
                           fmt::format("{}the dense engine on {} modes", why, modes));
  };
  const bool dense_fits = options.memory.allows(dense_bytes(hamiltonian));
  if (options.engine == Engine::kDense) require_dense_room("");
  const detail::InitialState initial(hamiltonian, options);
  const bool may_be_dense = options.engine != Engine::kCompressed && dense_fits;
  if (may_be_dense && (options.engine == Engine::kDense || modes <= kMostAutoDenseModes)) {
    return evolve_dense(hamiltonian, initial, options);
  }

  const detail::Split parts = detail::split(hamiltonian, initial.parity);
  if (const std::string obstacle = detail::compressed_obstacle(parts); !obstacle.empty()) {
    const std::string why = "the compressed engine does not apply: " + obstacle;
    if (options.engine == Engine::kCompressed) throw InputError(why);
    require_dense_room(why + "; and ");
    return evolve_dense(hamiltonian, initial, options);
  }
  const detail::CompressedEvolution compressed(parts, modes, initial, options);
  // For each amplitude the compressed engine does some tens of times the work.
  if (may_be_dense && (!compressed.reaches_the_end() || compressed.active_modes() + 5 > modes)) {
    return evolve_dense(hamiltonian, initial, options);
  }
  return compressed.run();
}

double compressible_time(const Hamiltonian& hamiltonian, int nullity, double epsilon, double step,
                         double tolerance, double latest) {
  // The cost climbs steeply with the horizon, so horizons grow slowly.
  for (double horizon = 0.4;; horizon *= 1.25) {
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
