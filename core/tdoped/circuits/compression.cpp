#include "tdoped/circuits/compression.h"

#include <algorithm>
#include <optional>

#include "tdoped/base/interrupt.h"
#include "tdoped/linalg/decompositions.h"
#include "tdoped/linalg/symplectic.h"
#include "tdoped/states/random_states.h"

namespace tdoped {
namespace {

constexpr double kRounding = 1e-10;
constexpr int kMostConfirmedModes = 20;

/// `compression` takes the Majoranas of all non-Gaussian gates, pulled back to the start of the
/// circuit, onto the first modes: `per_mode` of them for each mode.
CompressedUnitary compress(const DopedCircuit& circuit, int per_mode,
                           RealMatrix (*compression)(const RealMatrix&)) {
  RealMatrix gaussian = CompressedState::vacuum(circuit.modes).frame;
  RealMatrix vectors(gaussian.rows(), 0);
  std::vector<const NonGaussianGate*> gates;
  for (const DopedCircuit::Step& step : circuit.steps) {
    detail::check_interrupt();
    const auto* gate = std::get_if<NonGaussianGate>(&step);
    if (gate == nullptr) {
      apply_to_rows(step, gaussian);
      continue;
    }
    const std::vector<int> rows = support(gate->unitary);
    vectors.conservativeResize(Eigen::NoChange, vectors.cols() + std::ssize(rows));
    vectors.rightCols(std::ssize(rows)) = gaussian(rows, Eigen::indexing::all).transpose();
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

/// The construction of Theorem 27, for any circuit: `before` fixes the vacuum.
CompressedUnitary compress_fixing_vacuum(const DopedCircuit& circuit) {
  return compress(circuit, 1, symplectic_compression);
}

/// Takes M columns onto ceil(M / 2) modes: symplectic if their complex rank allows it.
RealMatrix paired_compression(const RealMatrix& vectors) {
  if (vectors.cols() == 0) return symplectic_compression(vectors);
  const SingularSystem system = singular_system(to_complex_vectors(vectors));
  if ((system.values.array() > kRounding / 100).count() > (vectors.cols() + 1) / 2)
    return orthogonal_compression(vectors);
  return symplectic_compression(to_real_vectors(system.left));
}

/// Whether the circuit commutes with the Majoranas of its modes from `first` on, on a generic
/// combination of them and a generic vector.
bool leaves_alone(const DopedCircuit& circuit, int first) {
  if (first == circuit.modes) return true;
  if (circuit.modes > kMostConfirmedModes) return false;
  Rng rng(0);
  MajoranaSum probe;
  for (int j = 2 * first; j < 2 * circuit.modes; ++j) probe += rng.normal() * majoranas({j});
  StateVector probed_last = random_state(circuit.modes, rng);
  StateVector probed_first = probed_last;
  probed_first.apply(probe);
  circuit.apply(probed_first);
  circuit.apply(probed_last);
  probed_last.apply(probe);
  probed_last.add(-1, probed_first);
  return std::sqrt(probed_last.squared_norm()) <= kRounding * probe.one_norm();
}

/// The same unitary between symplectic frames, by the proof in docs/theory/sharper.md. It finds
/// none only if the unitary does not conserve the number, or is too large to confirm.
std::optional<CompressedUnitary> between_symplectic_frames(const CompressedUnitary& parts) {
  const Index n = mode_count(parts.before);
  const Index m = parts.inner.modes;
  // U takes the Majoranas outside `inner` to `images`. An odd `inner` negates them.
  const RealMatrix outside = parts.before.bottomRows(2 * (n - m)).transpose();
  const double sign = determinant(parts.after * parts.before) < 0 ? -1 : 1;
  const RealMatrix images = sign * parts.after.rightCols(2 * (n - m));

  // On their complex span, of dimension `rank`, that map must extend to an isometry.
  ComplexMatrix from(n, 0);
  ComplexMatrix to(n, 0);
  if (m < n) {
    const auto [values, left, right] = singular_system(to_complex_vectors(outside));
    const Index rank = (values.array() > kRounding).count();
    from = left.leftCols(rank);
    to = to_complex_vectors(images) * right.leftCols(rank) *
         values.head(rank).cwiseInverse().asDiagonal();
  }
  CompressedUnitary result{.before = to_symplectic(qr_basis(from, n).rowwise().reverse().adjoint()),
                           .inner = parts.inner,
                           .after = to_symplectic(qr_basis(to, n).rowwise().reverse())};
  if ((result.after * result.before * outside - images).norm() > kRounding) return std::nullopt;

  // What is left lives on the other modes, which `turn` brings to the front of `inner`.
  const Index core = n - from.cols();
  const RealMatrix inside = parts.before.topRows(2 * m);
  const RealMatrix turn =
      orthogonal_compression(inside * result.before.topRows(2 * core).transpose());
  result.inner.steps.emplace(result.inner.steps.begin(), RealMatrix(turn.transpose()));
  result.inner.steps.emplace_back(RealMatrix(
      turn * inside * (result.after * result.before).transpose() * parts.after.leftCols(2 * m)));
  if (!leaves_alone(result.inner, static_cast<int>(core))) return std::nullopt;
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
  const auto smaller = between_symplectic_frames(compress(circuit, 2, paired_compression));
  return smaller ? *smaller : compress_fixing_vacuum(circuit);
}

CompressedState compress_state(const DopedCircuit& circuit, const MemoryLimit& limit) {
  CompressedUnitary parts = compress_fixing_vacuum(circuit);
  limit.require(vector_bytes(parts.inner.modes, 2), "the core of Theorem 27");
  StateVector core(parts.inner.modes);
  parts.inner.apply(core);
  return {std::move(parts.after), std::move(core), circuit.rounding_error};
}

}  // namespace tdoped
