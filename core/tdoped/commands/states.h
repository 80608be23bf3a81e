// The commands on states and circuits.
#pragma once

#include "tdoped/commands/inputs.h"
#include "tdoped/commands/spectra.h"

namespace tdoped::commands {

struct Analysis : Result, ReportedSpectrum {
  /// On the distance to the t-compressible states, for t = 0..n.
  std::vector<double> distance_lower;
  std::vector<double> distance_upper;
  int gates_at_least = 0;  ///< Non-Gaussian ones, with kappa <= 4.
  Figure figure;
};
Analysis analyze(const Operand& state, const InputOptions& options, double epsilon);
Analysis analyze_correlation(const Operand& matrix, const InputOptions& options, double epsilon);

struct Compression : Result {
  State state;
};
Compression compress(const Operand& state, const InputOptions& options);

struct Compilation : Result {
  QubitCircuit circuit;
  /// For a circuit.
  std::optional<int> non_gaussian_gates;
  std::optional<int> two_qubit_gates_before;
};
/// With `state_only`, only the output from |0...0> is kept, not the whole unitary. For the file of
/// a pure state, that is all there is.
Compilation compile(const Operand& operand, const InputOptions& options, bool state_only);

struct Distance : Result {
  double trace_distance = 0;
};
Distance distance(const Operand& first, const Operand& second, const InputOptions& options);

}  // namespace tdoped::commands
