#include "tdoped/circuits/compiler.h"

#include <algorithm>
#include <optional>
#include <set>

#include <fmt/format.h>

#include "tdoped/base/errors.h"
#include "tdoped/base/interrupt.h"
#include "tdoped/circuits/gates/neighbour_builder.h"
#include "tdoped/gaussian/sweep.h"
#include "tdoped/linalg/decompositions.h"
#include "tdoped/states/compressed/frame_moves.h"

namespace tdoped {
namespace {

using detail::NeighbourBuilder;

/// A gate as it acts on qubits.
struct QubitForm {
  PauliSum sum;
  std::vector<int> qubits;

  explicit QubitForm(const MajoranaSum& unitary) : sum(to_pauli(unitary)) {
    std::set<int> touched;
    for (const auto& term : sum.terms()) {
      for (const auto& factor : term.first.factors) touched.insert(factor.first);
    }
    qubits.assign(touched.begin(), touched.end());
  }

  void add_to(NeighbourBuilder& builder) const {
    if (std::ssize(qubits) > kMaxGateQubits) {
      throw LimitError(fmt::format("a non-Gaussian gate acts on {} qubits; at most {} compile",
                                   qubits.size(), kMaxGateQubits));
    }
    builder.add(to_matrix(sum, qubits), qubits);
  }
};

/// The Majoranas to bring to the front, and the gate once they are there.
struct FrontForm {
  std::vector<int> rows;
  QubitForm gate;
};

/// The support is fewest. But moving whole modes keeps a Jordan-Wigner string a string, so that a
/// gate on few qubits stays on few.
FrontForm front_form(const MajoranaSum& unitary) {
  const std::vector<int> rows = support(unitary);
  FrontForm packed{rows, QubitForm(relabelled(unitary, rows))};
  if (packed.gate.qubits.size() <= 2) return packed;
  std::vector<int> whole_modes;
  for (const int row : rows) {
    if (!whole_modes.empty() && whole_modes.back() >= row) continue;
    whole_modes.insert(whole_modes.end(), {row / 2 * 2, row / 2 * 2 + 1});
  }
  FrontForm aligned{whole_modes, QubitForm(relabelled(unitary, whole_modes))};
  if (aligned.gate.qubits.size() < packed.gate.qubits.size()) return aligned;
  return packed;
}

void add_alone(const MajoranaSum& unitary, NeighbourBuilder& builder) {
  const QubitForm in_place(unitary);
  const FrontForm front = front_form(unitary);
  if (in_place.qubits.size() <= std::max<std::size_t>(2, front.gate.qubits.size())) {
    in_place.add_to(builder);
    return;
  }
  RealMatrix units = RealMatrix::Zero(Index{2} * unitary.extent(), std::ssize(front.rows));
  for (Index j = 0; j < units.cols(); ++j) units(front.rows[j], j) = 1;
  std::vector<Matchgate> gates = detail::gather_to_front(units);
  builder.add(gates);
  front.gate.add_to(builder);
  std::reverse(gates.begin(), gates.end());
  for (Matchgate& gate : gates) gate = gate.inverse();
  builder.add(gates);
}

bool reflects(std::span<const Matchgate> gates) {
  return std::count_if(gates.begin(), gates.end(), std::mem_fn(&Matchgate::is_odd)) % 2 == 1;
}

/// Keeps circuit so far = G_owed * (gates emitted). A Gaussian step only changes what is owed. A
/// non-Gaussian gate needs its Majoranas at the front, which costs one sweep for each two of them.
/// Modes from `core_modes` on are known to be empty, and can be mixed at no cost. Gives up on
/// passing `most_gates`.
std::optional<QubitCircuit> compile_lazily(const DopedCircuit& circuit, int core_modes,
                                           int most_gates) {
  NeighbourBuilder builder(circuit.modes);
  RealMatrix owed = CompressedState::vacuum(circuit.modes).frame;
  bool owes_reflection = false;
  for (const DopedCircuit::Step& step : circuit.steps) {
    detail::check_interrupt();
    const auto* gate = std::get_if<NonGaussianGate>(&step);
    if (gate == nullptr) {
      apply_to_rows(step, owed);
      const auto* layer = std::get_if<RealMatrix>(&step);
      if (layer != nullptr ? determinant(*layer) < 0
                           : reflects(std::get<std::vector<Matchgate>>(step)))
        owes_reflection = !owes_reflection;
      continue;
    }
    const FrontForm front = front_form(gate->unitary);
    core_modes = detail::concentrate_rows(front.rows, core_modes, owed);
    const std::vector<Matchgate> sweeps =
        detail::gather_to_front(owed(front.rows, Eigen::seqN(0, 2 * core_modes)).transpose());
    for (const Matchgate& sweep : sweeps) detail::absorb_inverse(sweep, circuit.modes, owed);
    if (reflects(sweeps)) owes_reflection = !owes_reflection;
    builder.add(sweeps);
    front.gate.add_to(builder);
    if (builder.two_qubit_gates() > most_gates) return std::nullopt;
  }
  // The builder can merge only the ends of a sweep with other gates.
  const Index room = most_gates - builder.two_qubit_gates() + Index{2} * circuit.modes;
  const auto rest =
      detail::prepare(owed, core_modes, {.reflects = owes_reflection, .most_gates = room});
  if (!rest) return std::nullopt;
  builder.add(*rest);
  if (builder.two_qubit_gates() > most_gates) return std::nullopt;
  return builder.finish();
}

}  // namespace

QubitCircuit compile_gate_by_gate(const DopedCircuit& circuit) {
  NeighbourBuilder builder(circuit.modes);
  for (const DopedCircuit::Step& step : circuit.steps) {
    if (const auto* gate = std::get_if<NonGaussianGate>(&step)) {
      add_alone(gate->unitary, builder);
    } else if (const auto* layer = std::get_if<RealMatrix>(&step)) {
      builder.add(matchgate_circuit(*layer));
    } else {
      builder.add(std::get<std::vector<Matchgate>>(step));
    }
  }
  return builder.finish();
}

QubitCircuit compile(const DopedCircuit& circuit, CompileTarget target) {
  QubitCircuit best = compile_gate_by_gate(circuit);
  const auto try_with = [&](int core_modes) {
    if (auto lazy = compile_lazily(circuit, core_modes, best.two_qubit_gates() - 1)) {
      best = std::move(*lazy);
    }
  };
  try_with(circuit.modes);
  if (target == CompileTarget::kState) try_with(0);
  return best;
}

QubitCircuit compile(const CompressedState& state, const MemoryLimit& limit) {
  const int core_modes = state.core.modes();
  limit.require(vector_bytes(core_modes, 600),
                fmt::format("the gates for a core of {} modes", core_modes));
  NeighbourBuilder builder(state.modes());
  builder.add_preparation(state.core.amplitudes());
  builder.add(preparation_circuit(state.frame, core_modes));
  return builder.finish();
}

}  // namespace tdoped
