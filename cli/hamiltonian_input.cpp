#include "hamiltonian_input.h"

namespace tdoped::cli {

Options hamiltonian_options() {
  return {{"model", "tfim|expander|anderson", "",
           "a built-in model in place of a file; --seed picks the graph"},
          {"modes", "N", "", "the size of the model, or more modes than the file mentions"}};
}

commands::HamiltonianInput hamiltonian_of(const Arguments& arguments) {
  if (arguments.has("model") != arguments.operands().empty()) {
    throw InputError("give either a Hamiltonian file, or --model and --modes");
  }
  if (arguments.has("model"))
    return {{}, arguments.text("model"), arguments.integer("modes", 1), arguments.seed()};
  return {arguments.operands()[0], "", arguments.has("modes") ? arguments.integer("modes", 1) : 0};
}

}  // namespace tdoped::cli
