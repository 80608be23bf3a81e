#include "tdoped/circuits/doped_circuit.h"

#include <algorithm>

#include <fmt/core.h>

#include "tdoped/base/errors.h"

namespace tdoped {

void DopedCircuit::add(const Matchgate& gate) {
  using Run = std::vector<Matchgate>;
  if (steps.empty() || !std::holds_alternative<Run>(steps.back())) steps.emplace_back(Run{});
  std::get<Run>(steps.back()).push_back(gate);
}

int DopedCircuit::non_gaussian_count() const {
  return static_cast<int>(std::count_if(steps.begin(), steps.end(), [](const Step& step) {
    return std::holds_alternative<NonGaussianGate>(step);
  }));
}

void DopedCircuit::apply(StateVector& state) const {
  for (const Step& step : steps) {
    if (const auto* gate = std::get_if<NonGaussianGate>(&step)) {
      state.apply(gate->unitary);
    } else if (const auto* layer = std::get_if<RealMatrix>(&step)) {
      state.apply_gaussian(*layer);
    } else {
      state.apply(std::get<std::vector<Matchgate>>(step));
    }
  }
}

void apply_to_rows(const DopedCircuit::Step& step, RealMatrix& matrix) {
  if (const auto* layer = std::get_if<RealMatrix>(&step)) {
    if (layer->cols() != matrix.rows()) throw InputError("the Gaussian unitary has other modes");
    matrix = *layer * matrix;
  } else {
    apply_to_rows(std::span(std::get<std::vector<Matchgate>>(step)), matrix);
  }
}

NonGaussianGate majorana_gate(const QubitGate& gate) {
  return {to_majorana(pauli_expansion(gate.matrix, gate.qubits).pruned(1e-14)), gate.origin};
}

CompressedState simulate(const DopedCircuit& circuit, CompressedState state,
                         const SimulationOptions& options) {
  if (state.modes() != circuit.modes) {
    throw InputError(
        fmt::format("the circuit has {} qubits, and the state {}", circuit.modes, state.modes()));
  }
  state.error_bound += circuit.rounding_error;
  double budget = std::max(options.tolerance - circuit.rounding_error, options.tolerance / 2);
  int gates_left = circuit.non_gaussian_count();
  for (const DopedCircuit::Step& step : circuit.steps) {
    const auto* gate = std::get_if<NonGaussianGate>(&step);
    if (gate == nullptr) {
      apply_to_rows(step, state.frame);
      continue;
    }
    try {
      state.apply(gate->unitary, options.memory);
    } catch (const LimitError& error) {
      throw LimitError(fmt::format(
          "line {}: at the non-Gaussian gate '{}', {}. Raise --tolerance or --memory-limit",
          gate->origin.line, gate->origin.name, error.what()));
    }
    state.core.normalise();
    if (--gates_left == 0) continue;
    const bool cheap = state.core.modes() <= options.exact_modes;
    budget -= state.shrink(cheap ? 0 : budget / (gates_left + 1));
  }
  if (options.shrink_at_end) state.shrink(budget);
  return state;
}

CompressedState simulate(const DopedCircuit& circuit, const SimulationOptions& options) {
  return simulate(circuit, CompressedState::vacuum(circuit.modes, options.memory), options);
}

}  // namespace tdoped
