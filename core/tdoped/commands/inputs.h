// How the commands open their operands. An Inputs exists only inside with_inputs, which puts the
// error bounds and the warnings of all that was opened into the result, so no command can lose
// them.
#pragma once

#include <optional>

#include "tdoped/circuits/doped_circuit.h"
#include "tdoped/commands/result.h"
#include "tdoped/io/device_folder.h"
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

class Inputs {
 public:
  /// A circuit run from |0...0>, a vector, a density matrix or a saved state.
  State state(const Path& path, Shrink shrink = Shrink::kExactly);
  QubitCircuit circuit(const Path& path);
  DopedCircuit recognised(const QubitCircuit& circuit);
  RealMatrix correlation(const Path& path);
  DeviceFolder& folder(const Path& path);
  /// The same with what the user says of the device: its read-out error, and any gate noise.
  DeviceFolder& measured_folder(const Path& path, double readout_error);

  /// The least 1 - lambda that the precision of the inputs can tell from 0.
  [[nodiscard]] double nullity_threshold() const { return nullity_threshold_; }

 private:
  explicit Inputs(const InputOptions& options) : options_(options) {}
  State unchecked_state(const Path& path, Shrink shrink);
  [[nodiscard]] double gate_precision() const;
  void hand_over(Result& result) const;

  template <class Command>
  friend auto with_inputs(const InputOptions& options, const Command& command);

  InputOptions options_;
  double error_bound_ = 0;
  double nullity_threshold_ = 1e-9;
  std::vector<std::string> warnings_;
  std::optional<DeviceFolder> folder_;
};

/// The Result of command(inputs).
template <class Command>
auto with_inputs(const InputOptions& options, const Command& command) {
  Inputs inputs(options);
  auto result = command(inputs);
  inputs.hand_over(result);
  return result;
}

}  // namespace tdoped::commands
