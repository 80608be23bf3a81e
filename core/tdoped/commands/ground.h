#pragma once

#include "tdoped/commands/hamiltonian_input.h"
#include "tdoped/commands/inputs.h"
#include "tdoped/commands/spectra.h"

namespace tdoped::commands {

struct GroundOptions {
  double epsilon = 0.05;  ///< The truncation error of the approximate nullity.
  bool keep_state = false;
  std::uint64_t seed = 1;
};

struct Ground : Result, ReportedSpectrum {
  double energy = 0;
  double residual = 0;
  int degeneracy = 1;
  std::optional<State> state;
  Figure figure;
};
Ground ground(const HamiltonianInput& hamiltonian, const InputOptions& input,
              const GroundOptions& options);

}  // namespace tdoped::commands
