#include <fmt/core.h>

#include "commands.h"
#include "inputs.h"
#include "outputs.h"

#include "tdoped/impurity/ground_state.h"

namespace tdoped::cli {
namespace {

Output ground(const Arguments& arguments) {
  check_output_names(arguments);
  const double epsilon = arguments.number("epsilon", 0, 1);
  const double tolerance = arguments.number("tolerance", 0, 1);
  Rng rng(derive_seed(arguments.seed(), "lanczos"));
  GroundState found = ground_state(load_hamiltonian(arguments), rng, arguments.memory());
  Spectrum spectrum = spectrum_of(correlation_matrix(found.state));
  spectrum.error_bound = found.error_bound;

  Output output;
  output.put("energy", found.energy);
  output.put("residual", found.residual);
  output.put("degeneracy", found.degeneracy);
  put_spectrum(output, spectrum, epsilon);
  if (found.degeneracy > 1) {
    output.warnings.push_back(fmt::format(
        "the ground level is {}{}-fold degenerate, to 1e-8 of the norm of H; the spectrum is that "
        "of one state in it",
        found.degeneracy == GroundState::kMostCounted ? "at least " : "", found.degeneracy));
  }
  if (arguments.has("output")) {
    CompressedState state = CompressedState::from_vector(std::move(found.state));
    state.error_bound = found.error_bound;
    state.shrink(tolerance);
    save_state_later(output, arguments, std::move(state));
  }
  save_plot_later(output, arguments, spectrum_figure(spectrum, "Ground state"));
  return output;
}

}  // namespace

Command ground_command() {
  return {.name = "ground",
          .operands = "[H]",
          .summary = "Find the ground state of a Hamiltonian",
          .details = "By matrix-free Lanczos, for real or complex H on up to about 24 modes.",
          .options = hamiltonian_options() + Options{epsilon_option(), state_output_option(),
                                                     tolerance_option(), plot_option()},
          .example = "tdoped ground --model anderson --modes 12 -o ground.npz",
          .run = ground};
}

}  // namespace tdoped::cli
