#include "tdoped/commands/ground.h"

#include <fmt/core.h>

#include "tdoped/impurity/ground_state.h"

namespace tdoped::commands {

Ground ground(const HamiltonianInput& hamiltonian, const InputOptions& input,
              const GroundOptions& options) {
  Rng rng(derive_seed(options.seed, "lanczos"));
  GroundState found = ground_state(load_hamiltonian(hamiltonian), rng, input.memory);
  Spectrum spectrum = spectrum_of(correlation_matrix(found.state));
  spectrum.error_bound = found.error_bound;

  Ground result{
      {}, reported(spectrum, options.epsilon), found.energy, found.residual, found.degeneracy};
  result.error_bound = found.error_bound;
  if (found.degeneracy > 1) {
    result.warnings.push_back(fmt::format(
        "the ground level is {}{}-fold degenerate, to 1e-8 of the norm of H; the spectrum is that "
        "of one state in it",
        found.degeneracy == GroundState::kMostCounted ? "at least " : "", found.degeneracy));
  }
  if (options.keep_state) {
    CompressedState state = CompressedState::from_vector(std::move(found.state));
    state.error_bound = found.error_bound;
    state.shrink(input.tolerance);
    result.state = std::move(state);
  }
  result.figure = spectrum_figure(spectrum, "Ground state");
  return result;
}

}  // namespace tdoped::commands
