#include "tdoped/commands/states.h"

#include <fmt/core.h>

#include "tdoped/circuits/compiler.h"
#include "tdoped/circuits/recognition.h"
#include "tdoped/io/counts_file.h"
#include "tdoped/io/detail/text.h"
#include "tdoped/io/qasm.h"
#include "tdoped/io/state_files.h"

namespace tdoped::commands {
namespace {

Analysis analysis_of(const Spectrum& spectrum, const Path& path, double epsilon) {
  Analysis result{{}, reported(spectrum, epsilon)};
  for (int t = 0; t <= spectrum.modes(); ++t) {
    result.distance_lower.push_back(spectrum.distance_lower(t));
    result.distance_upper.push_back(spectrum.distance_upper(t));
  }
  result.figure = spectrum_figure(spectrum, path.filename());
  return result;
}

}  // namespace

Analysis analyze(const Path& state, const InputOptions& options, double epsilon) {
  return analysis_of(spectrum_of(load_state(state, options, Shrink::kNot)), state, epsilon);
}

Analysis analyze_correlation(const Path& matrix, const InputOptions& options, double epsilon) {
  const CorrelationFile file = read_correlation(matrix, options.memory);
  Analysis result = analysis_of(spectrum_of(file.correlation), matrix, epsilon);
  for (const std::string& warning : file.warnings)
    result.warnings.push_back(fmt::format("{}: {}", matrix.string(), warning));
  return result;
}

Compression compress(const Path& state, const InputOptions& options) {
  return {{}, load_state(state, options, Shrink::kWithinTolerance)};
}

Compilation compile(const Path& circuit, const InputOptions& options, bool state_only) {
  const QubitCircuit written = read_qasm(circuit);
  // The compiler holds a few frames, and up to n^2 / 2 gates.
  options.memory.require(frame_bytes(written.qubits, 12), circuit.string() + ": compiling");
  const DopedCircuit doped = recognise(written, gate_precision(options));
  const CompileTarget target = state_only ? CompileTarget::kState : CompileTarget::kUnitary;
  return {{},
          detail::naming(circuit, [&] { return tdoped::compile(doped, target); }),
          doped.non_gaussian_count(),
          written.two_qubit_gates(),
          doped.rounding_error};
}

Samples sample(const Path& state, const InputOptions& options, const ShotOptions& shots) {
  const State loaded = load_state(state, options);
  const int modes = modes_of(loaded);
  const double outcomes = std::min(static_cast<double>(shots.shots), std::ldexp(1.0, modes));
  options.memory.require(outcomes * 4 * (modes + 100), "the table of counts");
  Rng rng(shots.seed);
  const Counts counts =
      with_readout_flips(tdoped::sample(loaded, shots.shots, rng), shots.readout_error, rng);
  return {{}, in_bit_order(counts, options.bit_order), error_bound_of(loaded)};
}

Distance distance(const Path& first, const Path& second, const InputOptions& options) {
  const State a = load_state(first, options, Shrink::kNot);
  const State b = load_state(second, options, Shrink::kNot);
  return {{},
          detail::naming(first.string() + " and " + second.string(),
                         [&] { return trace_distance(a, b, options.memory); }),
          error_bound_of(a) + error_bound_of(b)};
}

}  // namespace tdoped::commands
