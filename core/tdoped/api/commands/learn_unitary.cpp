#include <fmt/format.h>

#include "tdoped/api/detail/inputs.h"
#include "tdoped/api/learning.h"
#include "tdoped/circuits/compiler.h"

namespace tdoped::api {
namespace {

CompressedState choi_of(const DopedCircuit& doped, const Operand& circuit,
                        const MemoryLimit& memory) {
  try {
    return choi_state(doped, memory);
  } catch (const LimitError&) {
    throw LimitError(fmt::format(
        "{}: with its {} non-Gaussian gates, the queries cannot be simulated in memory; the "
        "unitary probably needs a far larger core than {} qubits",
        circuit.string(), doped.non_gaussian_count(), kMaxUnitaryCore));
  }
}

UnitaryLearning compute_learn_unitary(const LearnUnitaryOptions& options, Call& call) {
  const Operand& circuit = call.operands[0];
  const UnitaryGoal goal{*options.qubits, *options.epsilon, *options.delta};
  return with_inputs(call, {}, [&](Inputs& inputs) {
    if (circuit.is_array())
      throw InputError(circuit.string() + ": this is a state, and a unitary is given as a circuit");
    const QubitCircuit written = inputs.circuit(circuit, detail::CircuitUse::kAsUnitary);
    goal.validate(written.qubits);
    inputs.memory.require(frame_bytes(2 * written.qubits, 8),
                          circuit.string() + ": its Choi state");
    const DopedCircuit doped = inputs.recognised(written, detail::CircuitUse::kAsUnitary).circuit;
    const CompressedState choi = choi_of(doped, circuit, inputs.memory);
    // The queries are far too many to be drawn one by one.
    const bool is_dense = choi.modes() <= std::max(18, choi.core.modes() + 2);
    const auto source =
        simulated_source(choi, *options.common.seed,
                         {.sampler = is_dense ? Sampler::kMultinomial : Sampler::kNormalLimit,
                          .memory = inputs.memory});

    UnitaryLearning result{{}, {}, learn_unitary_certified(*source, goal)};
    const DopedCircuit learned = result.unitary.circuit();
    result.circuit = tdoped::compile(learned);
    call.keep(options.output, options.flat, result);
    result.sampler = source->sampler();
    result.distance_bound = std::min(1.0, result.distance_bound + doped.rounding_error);
    result.true_distance = diamond_distance(doped, learned, inputs.memory);
    const bool is_too_small = result.suggested_qubits > goal.core_qubits;
    result.certified = !is_too_small && result.distance_bound <= goal.epsilon;
    if (result.certified) return result;
    result.status = Status::kFailed;
    result.warnings.push_back(
        is_too_small ? fmt::format("the unitary needs a larger core: at least {} qubits, not {}",
                                   result.suggested_qubits, goal.core_qubits)
                     : fmt::format("not certified to {:g}; a gate may be too weak to place, or the "
                                   "unitary may need a larger core",
                                   goal.epsilon));
    return result;
  });
}

void report_learn_unitary(const UnitaryLearning& result, const LearnUnitaryOptions&, const Call&,
                          Report& report) {
  const auto [lower, upper] = result.true_distance;
  report.put("modes", result.circuit.qubits);
  report.put("queries", result.queries);
  report.put("sampler", result.sampler);
  report.put("distance_bound", result.distance_bound);
  report.put("certified", result.certified);
  report.put("suggested_qubits", result.suggested_qubits);
  report.put("true_distance", upper, lower < upper ? " at most" : "");
  report.put("true_distance_at_least", lower);
  report.put("two_qubit_gates", result.circuit.two_qubit_gates());
}

const Definition kLearnUnitaryCommand{
    {.name = "learn-unitary",
     .operands = "CIRCUIT",
     .summary = "Learn a doped unitary from queries, as a circuit of neighbour gates",
     .details =
         "A simulator answers queries to the circuit's gates, without its resets and "
         "measurements. Distances\nare half the diamond norm. The bound holds if the core has "
         "at most M qubits: two for each\ncontrolled phase or SWAP of neighbours. The exit "
         "status is 1 if the data rule that out, or if\nepsilon is missed.",
     .example = "tdoped learn-unitary examples/doped.qasm --qubits 2 -o learned.qasm"},
    compute_learn_unitary,
    report_learn_unitary};

}  // namespace

UnitaryLearning learn_unitary(const Operand& circuit, const LearnUnitaryOptions& options) {
  return kLearnUnitaryCommand({circuit}, options);
}

Command learn_unitary_command() { return kLearnUnitaryCommand.command(); }

}  // namespace tdoped::api
