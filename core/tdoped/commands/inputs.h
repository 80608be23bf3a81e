// How the commands open their operands.
#pragma once

#include <optional>

#include "tdoped/circuits/doped_circuit.h"
#include "tdoped/commands/result.h"
#include "tdoped/io/files.h"
#include "tdoped/operators/hamiltonian.h"
#include "tdoped/states/state.h"

namespace tdoped::commands {

using Path = std::filesystem::path;

struct InputOptions {
  /// The trace distance that truncation may cost.
  double tolerance = 1e-6;
  BitOrder bit_order = BitOrder::kLittle;
  /// After each gate of a circuit.
  Noise noise;
  MemoryLimit memory;
};

/// How far a state's core is shrunk once it is read.
enum class Shrink { kNot, kExactly, kWithinTolerance };

/// A block within this distance of a matchgate is one.
double gate_precision(const InputOptions& options);

/// A circuit run from |0...0>, a vector, a density matrix or a saved state.
State load_state(const Path& path, const InputOptions& options, Shrink shrink = Shrink::kExactly);

/// A file, or else a built-in model.
struct HamiltonianInput {
  std::optional<Path> file;
  std::string model;
  /// The size of the model, or more modes than the file mentions; 0 for those that it does.
  int modes = 0;
  std::uint64_t seed = 1;  ///< Of the expander's graph.
};
Hamiltonian load_hamiltonian(const HamiltonianInput& input);

}  // namespace tdoped::commands
