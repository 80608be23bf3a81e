#include "tdoped/commands/inputs.h"

#include <algorithm>

#include <fmt/core.h>

#include "tdoped/circuits/recognition.h"
#include "tdoped/io/detail/text.h"
#include "tdoped/io/qasm.h"
#include "tdoped/io/state_files.h"

namespace tdoped::commands {
namespace {

constexpr double kErrorWorthAWarning = 1e-3;

bool is_array_file(const Path& path) {
  std::string extension = path.extension();
  std::transform(extension.begin(), extension.end(), extension.begin(),
                 [](unsigned char c) { return std::tolower(c); });
  return extension == ".npy" || extension == ".npz";
}

}  // namespace

// A block within this distance of a matchgate is one.
double Inputs::gate_precision() const { return std::clamp(options_.tolerance, 1e-13, 1e-5); }

State Inputs::unchecked_state(const Path& path, Shrink shrink) {
  const bool may_truncate = shrink == Shrink::kWithinTolerance;
  State state;
  if (is_array_file(path)) {
    if (options_.noise.any()) throw InputError(path.string() + ": gate noise needs a circuit");
    StateFile file = read_state_file(path, options_.bit_order, options_.memory);
    nullity_threshold_ = std::max(nullity_threshold_, file.resolution);
    state = std::move(file.state);
    const double unresolved = std::sqrt(modes_of(state) * file.resolution);
    if (may_truncate && unresolved > options_.tolerance) {
      warnings_.push_back(fmt::format(
          "{}: the core may hold modes that are only its rounding; --tolerance {:.2g} drops them",
          path.string(), 1.05 * unresolved));
    }
  } else if (options_.noise.any()) {
    const QubitCircuit circuit = this->circuit(path);
    options_.memory.require(vector_bytes(2 * std::min(circuit.qubits, kMaxDensityQubits), 4),
                            "the density matrix");
    state = MixedState::from_density_matrix(
        detail::naming(path, [&] { return circuit.noisy_state(options_.noise); }));
  } else {
    const DopedCircuit circuit = read_doped_circuit(path, gate_precision(), warnings_);
    state = detail::naming(path, [&] {
      return simulate(circuit, {.tolerance = options_.tolerance,
                                .shrink_at_end = may_truncate,
                                .memory = options_.memory});
    });
    if (may_truncate) return state;
  }
  if (may_truncate ||
      (shrink == Shrink::kExactly && std::holds_alternative<CompressedState>(state))) {
    std::visit([&](auto& s) { s.shrink(may_truncate ? options_.tolerance : 0); }, state);
  }
  return state;
}

State Inputs::state(const Path& path, Shrink shrink) {
  State state = unchecked_state(path, shrink);
  error_bound_ += error_bound_of(state);
  if (error_bound_of(state) > std::max(options_.tolerance, kErrorWorthAWarning)) {
    warnings_.push_back(fmt::format("{}: it may be {:.3g} from the state that was meant",
                                    path.string(), error_bound_of(state)));
  }
  return state;
}

QubitCircuit Inputs::circuit(const Path& path) { return read_qasm(path, warnings_); }

DopedCircuit Inputs::recognised(const QubitCircuit& circuit) {
  DopedCircuit doped = recognise(circuit, gate_precision());
  error_bound_ += doped.rounding_error;
  return doped;
}

RealMatrix Inputs::correlation(const Path& path) {
  CorrelationFile file = read_correlation(path, options_.memory);
  for (const std::string& warning : file.warnings)
    warnings_.push_back(fmt::format("{}: {}", path.string(), warning));
  nullity_threshold_ = std::max(nullity_threshold_, file.resolution);
  return std::move(file.correlation);
}

DeviceFolder& Inputs::folder(const Path& path) { return folder_.emplace(path, options_.bit_order); }

DeviceFolder& Inputs::measured_folder(const Path& path, double readout_error) {
  DeviceFolder& device = folder(path);
  device.assume_errors({readout_error, options_.noise.any() ? 1.0 : 0.0});
  if (options_.noise.any())
    warnings_.push_back(path.string() + ": no bound covers gate noise in a device's measurements");
  if (readout_error > 0) {
    warnings_.push_back(fmt::format(
        "the bounds assume that each bit is misread on its own, with probability exactly {:g}",
        readout_error));
  }
  return device;
}

void Inputs::hand_over(Result& result) const {
  result.error_bound += error_bound_;
  std::vector<std::string> warnings = warnings_;
  if (folder_) {
    result.error_bound = std::max(result.error_bound, folder_->known_errors().state);
    warnings.insert(warnings.end(), folder_->warnings().begin(), folder_->warnings().end());
  }
  result.warnings.insert(result.warnings.begin(), warnings.begin(), warnings.end());
}

}  // namespace tdoped::commands
