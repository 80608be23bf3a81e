#include "inputs.h"

#include <algorithm>

#include "tdoped/impurity/models.h"
#include "tdoped/io/detail/text.h"
#include "tdoped/io/hamiltonian_file.h"
#include "tdoped/io/qasm.h"
#include "tdoped/io/state_files.h"

namespace tdoped::cli {
namespace {

bool is_array_file(const std::filesystem::path& path) {
  std::string extension = path.extension();
  std::transform(extension.begin(), extension.end(), extension.begin(),
                 [](unsigned char c) { return std::tolower(c); });
  return extension == ".npy" || extension == ".npz";
}

}  // namespace

Option tolerance_option() {
  return {"tolerance", "E", "1e-6", "the trace distance that truncation may cost"};
}

Option bit_order_option() {
  return {"bit-order", "little|big", "little",
          "little puts qubit 0 last in a key and lowest in an index"};
}

Option readout_option() {
  return {"readout-error", "P", "0", "the probability that a bit is misread"};
}

Option delta_option() { return {"delta", "D", "0.05", "the probability of failure allowed"}; }

Options state_options() {
  return {tolerance_option(),
          bit_order_option(),
          {"depolarising", "P", "0", "noise after each gate of a circuit, on its qubits"},
          {"dephasing", "P", "0", "the same"},
          {"damping", "P", "0", "the same"}};
}

double gate_precision(const Arguments& arguments) {
  return std::clamp(arguments.number("tolerance", 0, 1), 1e-13, 1e-5);
}

State load_state(const Arguments& arguments, const std::string& path, Shrink shrink) {
  const double tolerance = arguments.number("tolerance", 0, 1);
  const Noise noise{arguments.number("depolarising", 0, 1), arguments.number("dephasing", 0, 1),
                    arguments.number("damping", 0, 1)};
  const bool may_truncate = shrink == Shrink::kWithinTolerance;
  State state;
  if (is_array_file(path)) {
    if (noise.any()) throw InputError(path + ": gate noise needs a circuit");
    state = read_state(path, arguments.bit_order(), arguments.memory());
  } else if (noise.any()) {
    const QubitCircuit circuit = read_qasm(path);
    arguments.memory().require(vector_bytes(2 * std::min(circuit.qubits, kMaxDensityQubits), 4),
                               "the density matrix");
    state = MixedState::from_density_matrix(
        detail::naming(path, [&] { return circuit.noisy_state(noise); }));
  } else {
    const DopedCircuit circuit = read_doped_circuit(path, gate_precision(arguments));
    state = detail::naming(path, [&] {
      return simulate(
          circuit,
          {.tolerance = tolerance, .shrink_at_end = may_truncate, .memory = arguments.memory()});
    });
    if (may_truncate) return state;
  }
  if (may_truncate ||
      (shrink == Shrink::kExactly && std::holds_alternative<CompressedState>(state))) {
    std::visit([&](auto& s) { s.shrink(may_truncate ? tolerance : 0); }, state);
  }
  return state;
}

Options simulator_options() {
  return {{"sampler", "auto|multinomial|shots|normal-limit", "auto",
           "normal-limit is approximate; the others are exact"},
          readout_option()};
}

std::unique_ptr<MeasurementSource> load_simulator(const Arguments& arguments, const State& state) {
  const std::map<std::string, Sampler> samplers{{"auto", Sampler::kAuto},
                                                {"multinomial", Sampler::kMultinomial},
                                                {"shots", Sampler::kShots},
                                                {"normal-limit", Sampler::kNormalLimit}};
  return simulated_source(state, arguments.seed(),
                          {samplers.at(arguments.text("sampler")),
                           arguments.number("readout-error", 0, 1), arguments.memory()});
}

Options hamiltonian_options() {
  return {{"model", "tfim|expander|anderson", "",
           "a built-in model in place of a file; --seed picks the graph"},
          {"modes", "N", "", "the size of the model, or more modes than the file mentions"}};
}

Hamiltonian load_hamiltonian(const Arguments& arguments) {
  if (arguments.has("model") != arguments.operands().empty()) {
    throw InputError("give either a Hamiltonian file, or --model and --modes");
  }
  if (!arguments.has("model")) {
    const int modes = arguments.has("modes") ? arguments.integer("modes", 1) : 0;
    if (modes > kMaxModes) throw LimitError("--modes is at most " + std::to_string(kMaxModes));
    return read_hamiltonian(arguments.operands()[0], modes);
  }
  Rng rng(arguments.seed());
  return named_model(arguments.text("model"), arguments.integer("modes", 1), rng);
}

}  // namespace tdoped::cli
