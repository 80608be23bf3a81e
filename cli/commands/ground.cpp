#include "tdoped/commands/ground.h"

#include <chrono>

#include <fmt/core.h>

#include "commands.h"
#include "hamiltonian_input.h"
#include "inputs.h"
#include "outputs.h"

#include "tdoped/commands/front.h"

namespace tdoped::cli {
namespace {

/// Prints a line on the console, at most one a second.
class EnergyLog {
 public:
  void operator()(const VariationalEnergy& now) {
    commands::check_interrupt();
    const double seconds =
        std::chrono::duration<double>(std::chrono::steady_clock::now() - start_).count();
    if (seconds < last_shown_ + 1) return;
    last_shown_ = seconds;
    commands::console().write(
        fmt::format("ground: {:6.1f} s {:>9} determinants   energy {:.9f}   estimate {:.9f}\n",
                    seconds, now.determinants, now.energy, now.energy_estimate));
  }

 private:
  std::chrono::steady_clock::time_point start_ = std::chrono::steady_clock::now();
  double last_shown_ = 0;
};

commands::GroundOptions ground_options_of(const Arguments& arguments) {
  commands::GroundOptions options{.epsilon = arguments.number("epsilon", 0, 1),
                                  .keep_state = arguments.keeps_state(),
                                  .state_is_saved = arguments.has("output"),
                                  .seed = arguments.seed(),
                                  .progress = EnergyLog()};
  if (arguments.text("engine") == "dense") options.engine = Engine::kDense;
  if (arguments.text("engine") == "compressed") options.engine = Engine::kCompressed;
  if (arguments.has("particles")) {
    options.any_particles = arguments.text("particles") == "any";
    if (!options.any_particles) options.particles = arguments.integer("particles", 0);
  }
  if (arguments.has("twice-spin")) options.twice_spin = arguments.integer("twice-spin", -kMaxModes);
  if (arguments.has("seconds")) options.seconds = arguments.number("seconds", 0, 1e9);
  if (arguments.has("accuracy")) options.accuracy = arguments.number("accuracy", 0, 1e100);
  return options;
}

/// With more digits than other numbers: large models differ only in the last.
void put_energy(Output& output, const std::string& key, double energy) {
  output.put(key, fmt::format("{:.13g}", energy));
  output.json[key] = energy;
}

Output ground(const Arguments& arguments) {
  check_output_names(arguments);
  commands::Ground result = commands::ground(hamiltonian_of(arguments), input_of(arguments),
                                             ground_options_of(arguments));
  Output output = output_of(result);
  output.put("engine", result.engine == Engine::kDense ? "dense" : "compressed");
  put_energy(output, "energy", result.energy);
  if (result.dense) {
    output.json["energy_estimate"] = result.energy_estimate;
    output.put("residual", result.dense->residual);
    output.put("degeneracy", result.dense->degeneracy);
  }
  if (result.compressed) {
    put_energy(output, "energy_estimate", result.energy_estimate);
    output.put("error_estimate", result.compressed->error_estimate);
    output.put("converged", result.compressed->converged);
    output.put("determinants", result.compressed->determinants);
    output.put("impurity_modes", result.compressed->impurity_modes);
    output.put("active_modes", result.compressed->active_modes);
  }
  if (result.particles) output.put("particles", *result.particles);
  put_spectrum(output, result);
  output.put("error_bound_to", result.error_bound_to);
  if (result.state) save_state_later(output, arguments, std::move(*result.state));
  save_plot_later(output, arguments, result.figure);
  return output;
}

}  // namespace

Command ground_command() {
  return {
      .name = "ground",
      .operands = "[H]",
      .summary = "Find the ground state of a Hamiltonian",
      .details =
          "The dense engine takes any H on up to about 26 modes. The compressed engine takes any "
          "number of\nmodes if H conserves particles and is quadratic but for an impurity. Its "
          "energy is never below\nthe true one; its distance to the ground state is estimated, "
          "not bounded.",
      .options =
          hamiltonian_options() +
          Options{
              {"particles", "N", "", "the number of particles, or 'any' [an FCIDUMP's, or any]"},
              {"twice-spin", "S", "", "spin-up less spin-down particles; even modes are up"},
              {"engine", "auto|dense|compressed", "auto",
               "auto is dense up to 26 modes, or 20 with --seconds"},
              {"seconds", "N", "", "stop the compressed engine after this long"},
              {"accuracy", "E", "", "or when it expects to gain no more energy than this"},
              epsilon_option(),
              state_output_option(),
              tolerance_option(),
              {"max-core", "M", "", "save a core of at most M modes [compressed: 20]"},
              plot_option()},
      .example = "tdoped ground --model anderson --modes 200 --tolerance 0.01 -o ground.npz",
      .run = ground};
}

}  // namespace tdoped::cli
