#pragma once

#include "tdoped/commands/hamiltonian_input.h"
#include "tdoped/commands/inputs.h"
#include "tdoped/commands/spectra.h"
#include "tdoped/impurity/evolution.h"
#include "tdoped/impurity/variational_ground.h"

namespace tdoped::commands {

struct GroundOptions {
  double epsilon = 0.05;  ///< The truncation error of the approximate nullity.
  bool keep_state = false;
  /// If not, the kept state's truncation is only in its own error bound.
  bool state_is_saved = true;
  std::uint64_t seed = 1;
  Engine engine = Engine::kAuto;

  /// In place of the sector that the file names.
  std::optional<int> particles;
  std::optional<int> twice_spin;
  /// Ignore that sector.
  bool any_particles = false;

  /// For the compressed engine.
  std::optional<double> seconds;
  std::optional<double> accuracy;
  std::function<void(const VariationalEnergy&)> progress = [](const VariationalEnergy&) {};
};

struct Ground : Result, ReportedSpectrum {
  Engine engine = Engine::kDense;
  double energy = 0;
  double energy_estimate = 0;
  std::optional<int> particles;  ///< If H conserves them.
  /// What `error_bound` is a distance to: "ground space" or "variational state".
  std::string error_bound_to;

  struct Dense {
    double residual = 0;
    int degeneracy = 1;
  };
  struct Compressed {
    double error_estimate = 0;  ///< Of the distance to the ground state.
    bool converged = false;
    Index determinants = 0;
    int impurity_modes = 0;
    int active_modes = 0;
  };
  /// The one of `engine` is there.
  std::optional<Dense> dense;
  std::optional<Compressed> compressed;

  std::optional<State> state;
  Figure figure;
};
Ground ground(const HamiltonianInput& hamiltonian, const InputOptions& input,
              const GroundOptions& options);

}  // namespace tdoped::commands
