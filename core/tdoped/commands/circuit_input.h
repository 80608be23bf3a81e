// Runs a circuit's file in the encoding that suits it.
#pragma once

#include "tdoped/circuits/encoding_search.h"
#include "tdoped/commands/input_options.h"

namespace tdoped::commands {

SimulationOptions simulation_options(const InputOptions& options, bool shrink_at_end);

/// The encoding that the search finds, if its total kappa is lower than this.
std::optional<EncodedCircuit> better_encoding(const QubitCircuit& circuit, Index kappa,
                                              const InputOptions& options);

struct CircuitRun {
  Simulation simulation;
  Encoding encoding;
};
/// A refusal of the circuit as it is written says so if another encoding would do.
CircuitRun run_circuit(const Operand& path, const InputOptions& options, bool shrink_at_end,
                       std::vector<std::string>& warnings);

}  // namespace tdoped::commands
