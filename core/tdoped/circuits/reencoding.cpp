#include <algorithm>

#include <fmt/format.h>

#include "tdoped/base/errors.h"
#include "tdoped/circuits/encoding_search.h"
#include "tdoped/circuits/recognition.h"

namespace tdoped {
namespace {

/// Gates on the modes of `from` that leave those of `to`.
QubitCircuit change_of_encoding(const Encoding& from, const Encoding& to) {
  const int modes = static_cast<int>(from.bases.size());
  std::vector<int> mode_of(modes);
  for (int k = 0; k < modes; ++k) mode_of[to.qubit_order[k]] = k;
  std::vector<int> goals;
  QubitCircuit circuit{.qubits = modes};
  for (int k = 0; k < modes; ++k) {
    goals.push_back(mode_of[from.qubit_order[k]]);
    circuit.gates.push_back(
        {to.bases[goals[k]].adjoint() * from.bases[k], {k}, {"change of basis"}});
  }
  for (int k = 1; k < modes; ++k) {
    for (int j = k; j > 0 && goals[j - 1] > goals[j]; --j) {
      std::swap(goals[j - 1], goals[j]);
      circuit.add("swap", {j - 1, j});
    }
  }
  return circuit;
}

}  // namespace

State reencoded(const EncodedState& state, const Encoding& encoding,
                const SimulationOptions& options) {
  const int modes = modes_of(state.state);
  if (modes != std::ssize(encoding.bases))
    throw InputError(fmt::format("the states have {} and {} modes", modes, encoding.bases.size()));
  if (encoding == state.encoding) return state.state;
  const QubitCircuit change = change_of_encoding(state.encoding, encoding);
  const auto* pure = std::get_if<CompressedState>(&state.state);
  if (pure == nullptr) {
    ComplexMatrix density = density_matrix(state.state);
    for (const QubitGate& gate : change.gates) conjugate(gate.matrix, gate.qubits, density);
    MixedState result = MixedState::from_density_matrix(std::move(density));
    result.error_bound = error_bound_of(state.state);
    return result;
  }
  const DopedCircuit doped = recognise(change, std::clamp(options.tolerance, 1e-13, 1e-5));
  if (modes <= kMostDenselyReencoded && doped.non_gaussian_count() > 0) {
    ComplexMatrix amplitudes = pure->to_vector(options.memory).amplitudes();
    change.apply(amplitudes);
    CompressedState result = CompressedState::from_vector(StateVector::from_amplitudes(amplitudes));
    result.error_bound = pure->error_bound;
    return result;
  }
  try {
    return simulate(doped, *pure, options);
  } catch (const LimitError&) {
    throw LimitError(fmt::format(
        "the state is needed in another encoding, {} non-Gaussian gates away, and there its core "
        "does not fit in memory",
        doped.non_gaussian_count()));
  }
}

}  // namespace tdoped
