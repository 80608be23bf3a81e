#include "tdoped/circuits/detail/foresight.h"

#include <algorithm>

#include "tdoped/base/detail/interrupt.h"
#include "tdoped/base/errors.h"
#include "tdoped/circuits/detail/gate_engine.h"
#include "tdoped/linalg/decompositions.h"
#include "tdoped/states/detail/frame_moves.h"

namespace tdoped::detail {
namespace {

constexpr int kTrialModes = 10;
/// A direction counts if its amplitude is this many times the tolerance.
constexpr double kSafetyFactor = 2;

/// Orthogonal columns with the same L L^T, shortest first.
RealMatrix principal_directions(const RealMatrix& columns) {
  const RealMatrix gram = columns.transpose() * columns;
  return columns * hermitian_eigensystem(gram.cast<Complex>()).vectors.real();
}

/// The Majoranas of the modes that the gate would bring into the core.
RealMatrix modes_joining(const NonGaussianGate& gate, const CompressedState& state) {
  RealMatrix frame = state.frame;
  const int core = state.core.modes();
  const int modes =
      concentrate_rows(support(without_certain_qubits(gate.unitary, state)), core, frame);
  return frame.middleCols(Index{2} * core, Index{2} * (modes - core));
}

RealMatrix side_by_side(const RealMatrix& left, const RealMatrix& right) {
  RealMatrix both(left.rows(), left.cols() + right.cols());
  both << left, right;
  return both;
}

/// Whether a gate up to `last` acts on just the four Majoranas that an earlier one has acted on,
/// and so may undo it.
bool has_echo(const DopedCircuit& circuit, const NonGaussianGate* last) {
  RealMatrix earlier(2 * circuit.modes, 0);
  for (const DopedCircuit::Step& step : circuit.steps) {
    const auto* gate = std::get_if<NonGaussianGate>(&step);
    if (gate == nullptr) {
      apply_to_rows(step, earlier);
    } else if (const std::vector<int> rows = support(gate->unitary); rows.size() == 4) {
      for (Index first = 0; first < earlier.cols(); first += 4) {
        if (earlier(rows, Eigen::seqN(first, 4)).squaredNorm() > 4 - 1e-6) return true;
      }
      earlier = side_by_side(earlier, RealMatrix::Zero(earlier.rows(), 4));
      for (int j = 0; j < 4; ++j) earlier(rows[j], earlier.cols() - 4 + j) = 1;
    }
    if (gate == last) break;
  }
  return false;
}

}  // namespace

const NonGaussianGate* foreseen_overflow(const DopedCircuit& circuit, const CompressedState* start,
                                         int modes, double tolerance, bool gates_cancel) {
  if (circuit.modes <= modes) return nullptr;
  FrameEngine trial(circuit, start);
  trial.restart();
  RealMatrix& lost = trial.carried;
  const double amplitude = kSafetyFactor * std::max(tolerance, 2e-7);
  for (const NonGaussianGate* gate : trial.gates()) {
    check_interrupt();
    const Index known = lost.cols();
    try {
      trial.apply_next(MemoryLimit(vector_bytes(kTrialModes + 6, 2.5)));
    } catch (const LimitError&) {
      const RealMatrix joining = modes_joining(*gate, trial.state());
      const bool too_wide = joining.cols() / 2 + trial.core_modes() > modes;
      lost = side_by_side(lost, joining);
      const double distance = trial.skip_next();
      if (too_wide && distance > amplitude) return gate;
      lost.rightCols(joining.cols()) *= distance;
    }
    const RealVector occupations = trial.occupations(1);
    const int forced = std::max(0, trial.core_modes() - kTrialModes);
    trial.drop(forced, kRoundingWeight);
    // The modes that were dropped lie from the old top down.
    const auto majoranas_of = [&](Index first, Index count, Index place) -> RealMatrix {
      return std::sqrt(std::max(occupations[place], 0.0)) *
             trial.state().frame.middleCols(2 * first, 2 * count);
    };
    for (Index i = 0; i < forced; ++i)
      lost = side_by_side(lost, majoranas_of(occupations.size() - 1 - i, 1, i));
    if (gates_cancel) lost.resize(lost.rows(), 0);
    if (lost.cols() <= known) continue;
    lost = principal_directions(lost).rightCols(std::min(lost.cols(), Index{2} * modes + 4)).eval();
    // What the trial has kept counts too, with the least amplitude in its core.
    const Index kept = trial.core_modes();
    const RealMatrix all =
        kept == 0 ? lost : side_by_side(lost, majoranas_of(0, kept, occupations.size() - kept));
    const RealVector lengths = principal_directions(all).colwise().norm();
    if ((lengths.array() > amplitude).count() <= Index{2} * modes) continue;
    gates_cancel = has_echo(circuit, gate);
    if (!gates_cancel) return gate;
  }
  return nullptr;
}

}  // namespace tdoped::detail
