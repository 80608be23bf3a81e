#include "tdoped/commands/hamiltonian_input.h"

#include "tdoped/base/errors.h"
#include "tdoped/base/limits.h"
#include "tdoped/impurity/models.h"
#include "tdoped/io/hamiltonian_file.h"

namespace tdoped::commands {

Hamiltonian load_hamiltonian(const HamiltonianInput& input) {
  if (input.file) {
    if (input.modes > kMaxModes)
      throw LimitError("--modes is at most " + std::to_string(kMaxModes));
    return read_hamiltonian(*input.file, input.modes);
  }
  Rng rng(input.seed);
  return named_model(input.model, input.modes, rng);
}

}  // namespace tdoped::commands
