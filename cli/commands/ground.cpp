#include "tdoped/commands/ground.h"

#include "commands.h"
#include "hamiltonian_input.h"
#include "inputs.h"
#include "outputs.h"

namespace tdoped::cli {
namespace {

Output ground(const Arguments& arguments) {
  check_output_names(arguments);
  commands::Ground result = commands::ground(
      hamiltonian_of(arguments), input_of(arguments),
      {arguments.number("epsilon", 0, 1), arguments.has("output"), arguments.seed()});
  Output output = output_of(result);
  output.put("energy", result.energy);
  output.put("residual", result.residual);
  output.put("degeneracy", result.degeneracy);
  put_spectrum(output, result);
  if (result.state) save_state_later(output, arguments, std::move(*result.state));
  save_plot_later(output, arguments, result.figure);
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
