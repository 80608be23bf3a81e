#include "tdoped/circuits/doped_circuit.h"

#include <algorithm>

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

}  // namespace tdoped
