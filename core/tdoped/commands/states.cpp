#include "tdoped/commands/states.h"

#include <fmt/core.h>

#include "tdoped/circuits/compiler.h"
#include "tdoped/io/counts_file.h"
#include "tdoped/io/detail/text.h"

namespace tdoped::commands {
namespace {

Analysis analysis_of(const Spectrum& spectrum, const Inputs& inputs, const Path& path,
                     double epsilon) {
  Analysis result{{}, reported(spectrum, epsilon, inputs.nullity_threshold())};
  for (int t = 0; t <= spectrum.modes(); ++t) {
    result.distance_lower.push_back(distance_lower(spectrum, t));
    result.distance_upper.push_back(distance_upper(spectrum, t));
  }
  result.figure = spectrum_figure(spectrum, path.filename());
  return result;
}

}  // namespace

Analysis analyze(const Path& state, const InputOptions& options, double epsilon) {
  return with_inputs(options, [&](Inputs& inputs) {
    return analysis_of(spectrum_of(inputs.state(state, Shrink::kNot)), inputs, state, epsilon);
  });
}

Analysis analyze_correlation(const Path& matrix, const InputOptions& options, double epsilon) {
  return with_inputs(options, [&](Inputs& inputs) {
    return analysis_of(spectrum_of(inputs.correlation(matrix)), inputs, matrix, epsilon);
  });
}

Compression compress(const Path& state, const InputOptions& options) {
  return with_inputs(options, [&](Inputs& inputs) {
    return Compression{{}, inputs.state(state, Shrink::kWithinTolerance)};
  });
}

Compilation compile(const Path& circuit, const InputOptions& options, bool state_only) {
  return with_inputs(options, [&](Inputs& inputs) {
    const QubitCircuit written = inputs.circuit(circuit);
    // The compiler holds a few frames, and up to n^2 / 2 gates.
    options.memory.require(frame_bytes(written.qubits, 12), circuit.string() + ": compiling");
    const DopedCircuit doped = inputs.recognised(written);
    const CompileTarget target = state_only ? CompileTarget::kState : CompileTarget::kUnitary;
    Compilation result{{},
                       detail::naming(circuit, [&] { return tdoped::compile(doped, target); }),
                       doped.non_gaussian_count(),
                       written.two_qubit_gates()};
    if (result.circuit.two_qubit_gates() > result.two_qubit_gates_before) {
      result.warnings.push_back(fmt::format(
          "the result has more two-qubit gates than {} has, {} against {}: it uses neighbours "
          "only, so distant gates are routed and wider ones are broken up",
          circuit.string(), result.circuit.two_qubit_gates(), result.two_qubit_gates_before));
    }
    return result;
  });
}

Samples sample(const Path& state, const InputOptions& options, const ShotOptions& shots) {
  return with_inputs(options, [&](Inputs& inputs) {
    const State loaded = inputs.state(state);
    const int modes = modes_of(loaded);
    const double outcomes = std::min(static_cast<double>(shots.shots), std::ldexp(1.0, modes));
    options.memory.require(outcomes * 4 * (modes + 100), "the table of counts");
    Rng rng(shots.seed);
    const Counts counts =
        with_readout_flips(tdoped::sample(loaded, shots.shots, rng), shots.readout_error, rng);
    return Samples{{}, in_bit_order(counts, options.bit_order)};
  });
}

Distance distance(const Path& first, const Path& second, const InputOptions& options) {
  return with_inputs(options, [&](Inputs& inputs) {
    const State a = inputs.state(first, Shrink::kNot);
    const State b = inputs.state(second, Shrink::kNot);
    return Distance{{}, detail::naming(first.string() + " and " + second.string(), [&] {
                      return trace_distance(a, b, options.memory);
                    })};
  });
}

}  // namespace tdoped::commands
