#include "tdoped/commands/inputs.h"

#include <algorithm>

#include "tdoped/impurity/models.h"
#include "tdoped/io/detail/text.h"
#include "tdoped/io/hamiltonian_file.h"
#include "tdoped/io/qasm.h"
#include "tdoped/io/state_files.h"

namespace tdoped::commands {
namespace {

bool is_array_file(const Path& path) {
  std::string extension = path.extension();
  std::transform(extension.begin(), extension.end(), extension.begin(),
                 [](unsigned char c) { return std::tolower(c); });
  return extension == ".npy" || extension == ".npz";
}

}  // namespace

double gate_precision(const InputOptions& options) {
  return std::clamp(options.tolerance, 1e-13, 1e-5);
}

State load_state(const Path& path, const InputOptions& options, Shrink shrink) {
  const bool may_truncate = shrink == Shrink::kWithinTolerance;
  State state;
  if (is_array_file(path)) {
    if (options.noise.any()) throw InputError(path.string() + ": gate noise needs a circuit");
    state = read_state(path, options.bit_order, options.memory);
  } else if (options.noise.any()) {
    const QubitCircuit circuit = read_qasm(path);
    options.memory.require(vector_bytes(2 * std::min(circuit.qubits, kMaxDensityQubits), 4),
                           "the density matrix");
    state = MixedState::from_density_matrix(
        detail::naming(path, [&] { return circuit.noisy_state(options.noise); }));
  } else {
    const DopedCircuit circuit = read_doped_circuit(path, gate_precision(options));
    state = detail::naming(path, [&] {
      return simulate(circuit, {.tolerance = options.tolerance,
                                .shrink_at_end = may_truncate,
                                .memory = options.memory});
    });
    if (may_truncate) return state;
  }
  if (may_truncate ||
      (shrink == Shrink::kExactly && std::holds_alternative<CompressedState>(state))) {
    std::visit([&](auto& s) { s.shrink(may_truncate ? options.tolerance : 0); }, state);
  }
  return state;
}

Hamiltonian load_hamiltonian(const HamiltonianInput& input) {
  if (input.file) {
    if (input.modes > kMaxModes)
      throw LimitError("--modes is at most " + std::to_string(kMaxModes));
    return read_hamiltonian(*input.file, input.modes);
  }
  Rng rng(input.seed);
  return named_model(input.model, input.modes, rng);
}

}  // namespace tdoped::commands
