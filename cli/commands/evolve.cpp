#include <fmt/core.h>

#include "commands.h"
#include "inputs.h"
#include "outputs.h"

#include "tdoped/harness/detail/progress.h"
#include "tdoped/impurity/evolution.h"

namespace tdoped::cli {
namespace {

EvolutionOptions options_of(const Arguments& arguments) {
  const std::map<std::string, Engine> engines{
      {"auto", Engine::kAuto}, {"dense", Engine::kDense}, {"compressed", Engine::kCompressed}};
  const double time = arguments.number("time", 0, 1e100);
  EvolutionOptions options{.times = arguments.has("step")
                                        ? time_grid(time, arguments.number("step", 0, 1e100))
                                        : std::vector{time},
                           .engine = engines.at(arguments.text("engine")),
                           .tolerance = arguments.number("tolerance", 1e-11, 1),
                           .keep_state = arguments.has("output"),
                           .memory = arguments.memory()};
  if (!arguments.has("initial")) return options;
  options.from_free_ground = arguments.text("initial") == "free-ground";
  if (!options.from_free_ground) options.initial_bits = arguments.text("initial");
  if (arguments.bit_order() == BitOrder::kBig)
    std::reverse(options.initial_bits.begin(), options.initial_bits.end());
  return options;
}

Output evolve_model(const Arguments& arguments) {
  check_output_names(arguments);
  const double epsilon = arguments.number("epsilon", 0, 1);
  EvolutionOptions options = options_of(arguments);
  detail::Progress progress("evolve");
  options.progress = [&](double fraction) { progress.update(fraction); };
  Evolution evolution = evolve(load_hamiltonian(arguments), options);

  Output output;
  output.put("engine", evolution.engine == Engine::kDense ? "dense" : "compressed");
  output.put("active_modes", evolution.active_modes);
  output.text += fmt::format("\n{:>10}{:>9}{:>21}{:>17}{:>13}\n", "time", "nullity",
                             "approximate nullity", "least eigenvalue", "error bound");
  Series nullity{.name = fmt::format("At a truncation error of {:g}", epsilon)};
  for (const auto& [time, spectrum] : evolution.points) {
    Json point{{"time", time}};
    point.update(spectrum_json(spectrum, epsilon));
    output.json["points"].push_back(std::move(point));
    output.text += fmt::format("{:>10.6g}{:>9}{:>21}{:>17.9f}{:>13.2e}\n", time, spectrum.nullity(),
                               spectrum.approximate_nullity(epsilon),
                               spectrum.normal_eigenvalues[0], spectrum.error_bound);
    nullity.x.push_back(time);
    nullity.y.push_back(spectrum.approximate_nullity(epsilon));
  }
  if (!evolution.shortfall.empty()) {
    output.warnings.push_back(evolution.shortfall + (evolution.state ? "; no state is saved" : ""));
    output.status = 3;
  } else if (evolution.state) {
    evolution.state->shrink(options.tolerance - evolution.state->error_bound);
    save_state_later(output, arguments, std::move(*evolution.state));
  }
  Figure figure = spectrum_figure(evolution.points.back().spectrum,
                                  fmt::format("At T = {:g}", evolution.points.back().time));
  if (nullity.x.size() > 1)
    figure.insert(figure.begin(), {"Dynamics", {"Time T"}, {"Approximate nullity"}, {nullity}});
  save_plot_later(output, arguments, figure);
  return output;
}

}  // namespace

Command evolve_command() {
  return {
      .name = "evolve",
      .operands = "[H]",
      .summary = "Evolve under a Hamiltonian, and follow the nullity",
      .details =
          "H is a file of OpenFermion operators. The compressed engine takes any number of modes "
          "if H is\nquadratic but for even terms on a few Majoranas; a looser --tolerance makes it "
          "much faster.",
      .options =
          hamiltonian_options() +
          Options{{"time", "T", "", "the last time"},
                  {"step", "DT", "", "also report at 0, DT, 2 DT, ..."},
                  {"initial", "BITS|free-ground", "",
                   "a basis state, or the ground state of the quadratic part [zeros]"},
                  {"engine", "auto|dense|compressed", "auto", "auto is dense up to 20 modes"},
                  tolerance_option(),
                  bit_order_option(),
                  epsilon_option(),
                  state_output_option(),
                  plot_option()},
      .example = "tdoped evolve --model tfim --modes 1000 --time 2 --step 0.25 --tolerance 1e-3",
      .run = evolve_model};
}

}  // namespace tdoped::cli
