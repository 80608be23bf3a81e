#include "tdoped/circuits/compression.h"

#include <algorithm>

#include "tdoped/linalg/symplectic.h"

namespace tdoped {
namespace {

/// `compression` takes the Majoranas of all non-Gaussian gates, pulled back to the start of the
/// circuit, onto the first modes: `per_mode` of them for each mode.
CompressedUnitary compress(const DopedCircuit& circuit, int per_mode,
                           RealMatrix (*compression)(const RealMatrix&)) {
  RealMatrix gaussian = CompressedState::vacuum(circuit.modes).frame;
  RealMatrix vectors(gaussian.rows(), 0);
  std::vector<const NonGaussianGate*> gates;
  for (const DopedCircuit::Step& step : circuit.steps) {
    const auto* gate = std::get_if<NonGaussianGate>(&step);
    if (gate == nullptr) {
      apply_to_rows(step, gaussian);
      continue;
    }
    const std::vector<int> rows = support(gate->unitary);
    vectors.conservativeResize(Eigen::NoChange, vectors.cols() + std::ssize(rows));
    vectors.rightCols(std::ssize(rows)) = gaussian(rows, Eigen::all).transpose();
    gates.push_back(gate);
  }

  const int modes =
      std::min(circuit.modes, static_cast<int>(vectors.cols() + per_mode - 1) / per_mode);
  CompressedUnitary result{.before = compression(vectors), .inner = {.modes = modes}};
  result.after = gaussian * result.before.transpose();
  const RealMatrix inside = result.before.topRows(Index{2} * modes) * vectors;

  // Proposition 30: each gate is itself a local gate between Gaussian unitaries on those modes.
  RealMatrix undo = RealMatrix::Identity(inside.rows(), inside.rows());
  Index column = 0;
  for (const NonGaussianGate* gate : gates) {
    const std::vector<int> rows = support(gate->unitary);
    const RealMatrix to_front = orthogonal_compression(inside.middleCols(column, std::ssize(rows)));
    result.inner.steps.emplace_back(RealMatrix(to_front * undo));
    result.inner.steps.emplace_back(NonGaussianGate{relabelled(gate->unitary, rows), gate->origin});
    undo = to_front.transpose();
    column += std::ssize(rows);
  }
  result.inner.steps.emplace_back(undo);
  return result;
}

}  // namespace

DopedCircuit CompressedUnitary::circuit() const {
  DopedCircuit whole{.modes = mode_count(before), .steps = {before}};
  for (const DopedCircuit::Step& step : inner.steps) {
    if (const auto* layer = std::get_if<RealMatrix>(&step)) {
      whole.steps.emplace_back(matchgate_circuit(*layer));
    } else {
      whole.steps.push_back(step);
    }
  }
  whole.steps.emplace_back(after);
  return whole;
}

CompressedUnitary compress_unitary(const DopedCircuit& circuit) {
  return compress(circuit, 2, orthogonal_compression);
}

CompressedUnitary compress_number_preserving(const DopedCircuit& circuit) {
  return compress(circuit, 1, symplectic_compression);
}

CompressedState compress_state(const DopedCircuit& circuit, const MemoryLimit& limit) {
  CompressedUnitary parts = compress_number_preserving(circuit);  // `before` fixes the vacuum.
  limit.require(vector_bytes(parts.inner.modes, 2), "the core of Theorem 27");
  StateVector core(parts.inner.modes);
  parts.inner.apply(core);
  return {std::move(parts.after), std::move(core), circuit.rounding_error};
}

}  // namespace tdoped
