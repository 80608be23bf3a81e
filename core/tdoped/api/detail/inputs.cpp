#include "tdoped/api/detail/inputs.h"

#include <algorithm>

#include <fmt/format.h>

#include "tdoped/impurity/models.h"
#include "tdoped/io/text/text.h"
#include "tdoped/states/compressed/core_shrinker.h"

namespace tdoped::api {
namespace {

constexpr double kErrorWorthAWarning = 1e-3;

}  // namespace

EncodedState Inputs::stored_state(const Operand& operand, bool may_truncate) {
  if (noise().any()) throw InputError(operand.string() + ": gate noise needs a circuit");
  StateFile file = open_state(operand, *options_.bit_order, memory);
  nullity_threshold_ = std::max(nullity_threshold_, file.resolution);
  const int modes = modes_of(file.state);
  const double unresolved = std::sqrt(modes * file.resolution);
  if (may_truncate && unresolved > *options_.tolerance) {
    warnings_.push_back(fmt::format(
        "{}: the core may hold modes that are only its rounding; --tolerance {:.2g} drops them",
        operand.string(), 1.05 * unresolved));
  }
  return {std::move(file.state), file.encoding.value_or(Encoding::as_written(modes))};
}

EncodedState Inputs::circuit_state(const Operand& operand, bool shrink_at_end) {
  if (!noise().any()) {
    auto [simulation, encoding] = run_circuit(operand, shrink_at_end);
    overestimate_ += simulation.state.error_bound - simulation.error_estimate;
    return {std::move(simulation.state), std::move(encoding)};
  }
  if (always_searches())
    throw InputError(operand.string() + ": a circuit with gate noise is run only as it is written");
  const QubitCircuit circuit = this->circuit(operand);
  memory.require(vector_bytes(2 * std::min(circuit.qubits, kMaxDensityQubits), 4),
                 "the density matrix");
  return {MixedState::from_density_matrix(
              detail::naming(operand.path(), [&] { return circuit.noisy_state(noise()); })),
          Encoding::as_written(circuit.qubits)};
}

EncodedState Inputs::unchecked_state(const Operand& operand, Shrink shrink) {
  const bool may_truncate = shrink == Shrink::kWithinTolerance;
  const bool stored = operand.is_array();
  notes_ = {};
  EncodedState result =
      stored ? stored_state(operand, may_truncate) : circuit_state(operand, may_truncate);
  State& state = result.state;
  const bool pure = std::holds_alternative<CompressedState>(state);
  if (may_truncate ? stored || !pure : shrink == Shrink::kExactly && pure)
    std::visit([&](auto& s) { s.shrink(may_truncate ? *options_.tolerance : 0); }, state);
  if (options_.max_core.given() && core_modes_of(state) > *options_.max_core) {
    if (!pure) throw InputError(operand.string() + ": --max-core needs a pure state");
    detail::cap_core(std::get<CompressedState>(state), *options_.max_core);
  }
  if (*options_.apply_layout) apply_layout(result);
  return result;
}

void Inputs::note(const Encoding& encoding) {
  if (!encoding_ && (always_searches() || !encoding.is_as_written())) encoding_ = encoding;
}

EncodedState Inputs::encoded_state(const Operand& operand, Shrink shrink) {
  EncodedState result = state_to_fit(operand, shrink);
  if (notes_.is_transpiled) warn_of_layout(operand, "the state");
  return result;
}

EncodedState Inputs::state_to_fit(const Operand& operand, Shrink shrink) {
  EncodedState result = unchecked_state(operand, shrink);
  const State& state = result.state;
  note(result.encoding);
  error_bound_ += error_bound_of(state);
  if (error_bound_of(state) > std::max(*options_.tolerance, kErrorWorthAWarning)) {
    warnings_.push_back(fmt::format("{}: it may be {:.3g} from the state that was meant",
                                    operand.string(), error_bound_of(state)));
  }
  return result;
}

State Inputs::reencoded(const Operand& operand, const EncodedState& state,
                        const Encoding& encoding) {
  State result = detail::naming(operand.path(), [&] {
    return tdoped::reencoded(state, encoding, simulation_options(false));
  });
  error_bound_ += error_bound_of(result) - error_bound_of(state.state);
  return result;
}

State Inputs::state(const Operand& operand, Shrink shrink) {
  const std::optional<Encoding> noted = encoding_;
  EncodedState state = encoded_state(operand, shrink);
  encoding_ = noted;
  if (state.encoding.is_as_written()) return std::move(state.state);
  return reencoded(operand, state, Encoding::as_written(modes_of(state.state)));
}

CompressedState Inputs::target(const Operand& operand) {
  Inputs exact(call_, {.tolerance = options_.tolerance,
                       .bit_order = options_.bit_order,
                       .apply_layout = options_.apply_layout});
  EncodedState held = exact.unchecked_state(operand, Shrink::kExactly);
  warnings_.insert(warnings_.end(), exact.warnings_.begin(), exact.warnings_.end());
  auto* pure = std::get_if<CompressedState>(&held.state);
  if (pure == nullptr) throw InputError(operand.string() + ": a target must be a pure state");
  if (operand.is_saved_state()) pure->error_bound = 0;
  if (!held.encoding.is_as_written())
    held.state = exact.reencoded(operand, held, Encoding::as_written(pure->modes()));
  return std::get<CompressedState>(std::move(held.state));
}

QubitCircuit Inputs::circuit(const Operand& operand, detail::CircuitUse use) {
  QubitCircuit circuit;
  notes_ = open_circuit(
      operand, [&](QubitGate gate) { circuit.gates.push_back(std::move(gate)); }, warnings_, use);
  circuit.qubits = notes_.qubits;
  return circuit;
}

EncodedCircuit Inputs::recognised(const QubitCircuit& circuit, detail::CircuitUse use) {
  EncodedCircuit chosen{detail::recognise_for(use, circuit, gate_precision()),
                        Encoding::as_written(circuit.qubits)};
  if (always_searches()) {
    if (auto better = better_encoding(circuit, total_kappa(chosen.circuit)))
      chosen = std::move(*better);
  }
  note(chosen.encoding);
  error_bound_ += chosen.circuit.rounding_error;
  return chosen;
}

RealMatrix Inputs::correlation(const Operand& operand) {
  CorrelationFile file = open_correlation(operand, memory);
  for (const std::string& warning : file.warnings)
    warnings_.push_back(fmt::format("{}: {}", operand.string(), warning));
  nullity_threshold_ = std::max(nullity_threshold_, file.resolution);
  return std::move(file.correlation);
}

HamiltonianFile Inputs::hamiltonian(const HamiltonianOptions& options, std::size_t place) {
  const bool is_model = options.model.given().has_value();
  if (is_model != (call_.operands.size() <= place))
    throw InputError("give either a Hamiltonian file, or --model and --modes");
  if (!is_model) {
    if (*options.modes > kMaxModes)
      throw LimitError(fmt::format("--modes is at most {}", kMaxModes));
    HamiltonianFile file = open_hamiltonian(call_.operands[place], *options.modes,
                                            *options.spin_order, *options.orbitals, memory);
    warnings_.insert(warnings_.end(), file.warnings.begin(), file.warnings.end());
    return file;
  }
  const int modes = required(options.modes);
  if (*options.spin_order != SpinOrder::kInterleaved)
    throw InputError("--spin-order is for an FCIDUMP, not for a built-in model");
  if (*options.orbitals != Orbitals::kAuto)
    throw InputError("--orbitals is for an FCIDUMP, not for a built-in model");
  // Each mode has up to four terms, which are copied once.
  memory.require((*options.model == "expander" ? 1100.0 : 700.0) * std::min(modes, kMaxModes),
                 "the model");
  Rng rng(*call_.common.seed);
  HamiltonianFile model{named_model(*options.model, modes, rng)};
  for (int mode = 0; *options.model == "anderson" && mode < modes; mode += 2)
    model.spin_up_modes.push_back(mode);
  return model;
}

DeviceFolder& Inputs::folder(const Path& path, std::optional<double> gate_error) {
  DeviceFolder& device = folder_.emplace(path, *options_.bit_order);
  if (gate_error) device.allow_gate_error(*gate_error);
  return device;
}

DeviceFolder& Inputs::measured_folder(const Path& path, double readout_error,
                                      std::optional<double> gate_error) {
  if (readout_error >= 0.5)
    throw InputError("learning and testing need a read-out error under 0.5");
  DeviceFolder& device = folder(path, gate_error);
  if (readout_error > 0 && device.strategy().calibrate) {
    throw InputError(path.string() +
                     ": the plan measures the read-out errors, so leave out --readout-error");
  }
  device.assume_errors({readout_error, noise().any() ? 1.0 : 0.0});
  if (noise().any())
    warnings_.push_back(
        path.string() +
        ": no bound covers this gate noise in a device's measurements; give --gate-error");
  if (readout_error > 0) {
    warnings_.push_back(fmt::format(
        "the bounds assume that each bit is misread on its own, with probability exactly {:g}",
        readout_error));
  }
  return device;
}

void Inputs::hand_over(Result& result) const {
  result.error_bound += error_bound_;
  if (options_.max_core.given()) result.error_estimate = result.error_bound - overestimate_;
  result.encoding = encoding_;
  std::vector<std::string> warnings = warnings_;
  if (folder_) {
    result.error_bound = std::max(result.error_bound, folder_->known_errors().state);
    warnings.insert(warnings.end(), folder_->warnings().begin(), folder_->warnings().end());
  }
  result.warnings.insert(result.warnings.begin(), warnings.begin(), warnings.end());
}

}  // namespace tdoped::api
