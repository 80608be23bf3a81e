#include "tdoped/commands/evolve.h"

#include <algorithm>

#include <fmt/core.h>

namespace tdoped::commands {
namespace {

EvolutionOptions engine_options(const InputOptions& input, const EvolveOptions& options) {
  EvolutionOptions result{
      .times = options.step ? time_grid(options.time, *options.step) : std::vector{options.time},
      .from_free_ground = options.initial == "free-ground",
      .engine = options.engine,
      .tolerance = input.tolerance,
      .keep_state = options.keep_state,
      .memory = input.memory,
      .progress = options.progress};
  if (!result.from_free_ground) result.initial_bits = options.initial;
  if (input.bit_order == BitOrder::kBig)
    std::reverse(result.initial_bits.begin(), result.initial_bits.end());
  return result;
}

Figure dynamics_figure(const std::vector<Dynamics::Point>& points, double epsilon) {
  Figure figure =
      spectrum_figure(points.back().spectrum, fmt::format("At T = {:g}", points.back().time));
  if (points.size() == 1) return figure;
  Series nullity{.name = fmt::format("At a truncation error of {:g}", epsilon)};
  for (const Dynamics::Point& point : points) {
    nullity.x.push_back(point.time);
    nullity.y.push_back(point.approximate_nullity);
  }
  figure.insert(figure.begin(), {"Dynamics", {"Time T"}, {"Approximate nullity"}, {nullity}});
  return figure;
}

}  // namespace

Dynamics evolve(const HamiltonianInput& hamiltonian, const InputOptions& input,
                const EvolveOptions& options) {
  const EvolutionOptions settings = engine_options(input, options);
  Evolution evolution = tdoped::evolve(load_hamiltonian(hamiltonian), settings);
  Dynamics result{{}, evolution.engine, evolution.active_modes};
  for (EvolutionPoint& point : evolution.points)
    result.points.push_back({reported(std::move(point.spectrum), options.epsilon), point.time});
  if (!evolution.shortfall.empty()) {
    result.warnings.push_back(evolution.shortfall + (evolution.state ? "; no state is saved" : ""));
    result.status = Status::kOverLimit;
  } else if (evolution.state) {
    evolution.state->shrink(input.tolerance - evolution.state->error_bound);
    result.state = std::move(*evolution.state);
  }
  result.error_bound =
      result.state ? error_bound_of(*result.state) : result.points.back().spectrum.error_bound;
  result.figure = dynamics_figure(result.points, options.epsilon);
  return result;
}

}  // namespace tdoped::commands
