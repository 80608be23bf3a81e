#include "tdoped/device/round_files.h"

#include <algorithm>

#include <fmt/format.h>

#include "tdoped/base/errors.h"
#include "tdoped/base/interrupt.h"
#include "tdoped/circuits/gates/flatten.h"
#include "tdoped/io/qasm.h"

namespace tdoped::detail {
namespace {

int two_qubit_depth(const QubitCircuit& circuit) {
  std::vector<int> layers(circuit.qubits);
  for (const QubitGate& gate : circuit.gates) {
    int layer = 0;
    for (const int qubit : gate.qubits) layer = std::max(layer, layers[qubit]);
    for (const int qubit : gate.qubits) layers[qubit] = layer + (gate.qubits.size() > 1 ? 1 : 0);
  }
  return std::ranges::max(layers);
}

}  // namespace

void require_countable(Shots shots, const std::string& remedy) {
  if (static_cast<double>(shots) <= kMaxFileShots) return;
  throw LimitError(fmt::format("a file of counts holds at most {:g} shots, not {:.3g}; {}",
                               kMaxFileShots, static_cast<double>(shots), remedy));
}

// The plan is written last, so a run that is killed leaves the folder at its earlier stage.
NextRound write_round(const std::filesystem::path& folder, StoredPlan& plan, int round,
                      bool is_new) {
  std::optional<CxGates>& recorded = plan.rounds[round - 1].cx;
  const bool flat = plan.flat || (is_new ? plan.gate_error > 0 : recorded && recorded->flat);
  require_countable(plan.advised_shots(round, plan.goal.epsilon, plan.goal.delta),
                    "plan with a larger --epsilon");
  const QubitCircuit preparation =
      plan.preparation.empty() ? QubitCircuit{plan.modes} : parse_qasm(plan.preparation);
  NextRound next{round, plan.circuits(round)};
  constexpr double kMostBytes = 4e9;
  if (const double bytes = static_cast<double>(next.circuits.size()) *
                           (static_cast<double>(plan.preparation.size()) + 60.0 * plan.modes);
      bytes > kMostBytes) {
    throw LimitError(fmt::format("the {} circuits would take {:.0f} GB{}", next.circuits.size(),
                                 bytes / 1e9,
                                 plan.preparation.empty() ? "" : "; leave out --prepare"));
  }
  CxGates cx{.flat = flat};
  for (Index i = 0; i < std::ssize(next.circuits); ++i) {
    check_interrupt();
    QubitCircuit circuit = plan.circuit(round, i);
    cx.add(circuit);
    if (start_of(next.circuits[i]) == Start::kCopy)
      circuit.gates.insert(circuit.gates.begin(), preparation.gates.begin(),
                           preparation.gates.end());
    write_atomically(folder / (next.circuits[i] + ".qasm"),
                     flat ? format_flat_qasm(circuit, true) : format_qasm(circuit, true));
    if (flat) circuit = flattened(circuit);
    next.depth = std::max(next.depth, two_qubit_depth(circuit));
    next.two_qubit_gates = std::max(next.two_qubit_gates, circuit.two_qubit_gates());
  }
  const auto is_counted = [&](const std::string& name) { return has_counts(folder, name); };
  // A device may be running what was written before. That has no fewer cx than its flat form.
  if (is_new) recorded = cx;
  if (recorded && recorded->flat != flat) {
    recorded->flat = flat;
    if (std::ranges::any_of(next.circuits, is_counted)) recorded.reset();
  }
  write_plan(folder, plan);
  return next;
}

}  // namespace tdoped::detail
