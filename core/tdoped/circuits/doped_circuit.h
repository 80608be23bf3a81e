#pragma once

#include <functional>
#include <optional>
#include <string>
#include <variant>
#include <vector>

#include "tdoped/circuits/qubit_circuit.h"
#include "tdoped/states/compressed_state.h"

namespace tdoped {

/// A unitary given by its Majorana expansion. Its kappa is the size of the support.
struct NonGaussianGate {
  MajoranaSum unitary;
  GateOrigin origin;
};

/// Definition 24: Gaussian unitaries, with t non-Gaussian gates between them.
struct DopedCircuit {
  /// A run of matchgates, a whole Gaussian unitary in O(2n), or one non-Gaussian gate.
  using Step = std::variant<std::vector<Matchgate>, RealMatrix, NonGaussianGate>;

  int modes = 0;
  std::vector<Step> steps;  ///< First to last.
  /// A bound on the operator-norm distance to the circuit as it was written, up to a phase.
  double rounding_error = 0;

  void add(const Matchgate& gate);
  /// The paper's t.
  [[nodiscard]] int non_gaussian_count() const;
  /// Applies the circuit to a dense vector.
  void apply(StateVector& state) const;
};

/// matrix <- O matrix, for a step that is Gaussian.
void apply_to_rows(const DopedCircuit::Step& step, RealMatrix& matrix);

/// The Majorana expansion of a gate on qubits.
NonGaussianGate majorana_gate(const QubitGate& gate);

struct SimulationOptions {
  /// The trace distance that truncation may cost.
  double tolerance = 1e-6;
  /// A core of at most this many modes is cheap, and only loses modes that are exactly empty.
  int exact_modes = 14;
  /// Whether to spend what is left of the tolerance on the final core.
  bool shrink_at_end = true;
  MemoryLimit memory;
  /// Never keep more modes between gates, and go past the tolerance rather than refuse.
  std::optional<int> max_core;
  /// Whether to refuse early, on an estimate, a circuit whose core is going to pass the memory.
  bool foresee = false;
  /// Gets the fraction of the gates that are done. It falls when a run starts again.
  std::function<void(double)> progress = [](double) {};
};

struct Simulation {
  CompressedState state;
  /// As `error_bound`, but with the cuts added in squares. It is usually nearer the true error, and
  /// it is no bound.
  double error_estimate = 0;
};

/// Runs the circuit on the compressed engine, with about the least core that meets the tolerance.
/// A core past the memory limit is a LimitError that names the gate, and what would have worked.
Simulation simulate_with_estimate(const DopedCircuit& circuit,
                                  const SimulationOptions& options = {});

/// The state alone, from |0...0> or from another.
CompressedState simulate(const DopedCircuit& circuit, const SimulationOptions& options = {});
CompressedState simulate(const DopedCircuit& circuit, CompressedState state,
                         const SimulationOptions& options = {});

}  // namespace tdoped
