#include "tdoped/commands/expect.h"

#include "commands.h"
#include "hamiltonian_input.h"
#include "inputs.h"

namespace tdoped::cli {
namespace {

Output expect(const Arguments& arguments) {
  commands::Expectation result =
      commands::expect(arguments.operands()[0], hamiltonian_of(arguments, 1), input_of(arguments));
  const double state_bound = result.error_bound;
  result.error_estimate = result.value_estimate;
  Output output = output_of(result);
  output.put("value", result.value);
  output.put("error_bound", result.value_bound);
  output.put("state_error_bound", state_bound);
  return output;
}

}  // namespace

Command expect_command() {
  return {.name = "expect",
          .operands = "STATE [H]",
          .summary = "Compute the mean of an operator",
          .details =
              "H is any Hermitian operator on the qubits, in a form that 'ground' reads. The error "
              "bound is on\nthe value: twice the state's, times the sum of the moduli of H's "
              "coefficients.",
          .options = hamiltonian_options() + state_options("auto"),
          .example = "tdoped expect examples/doped.qasm --model tfim --modes 6",
          .run = expect};
}

}  // namespace tdoped::cli
