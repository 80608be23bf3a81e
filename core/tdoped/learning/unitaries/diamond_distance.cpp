#include <algorithm>
#include <numbers>

#include <fmt/format.h>

#include "tdoped/base/errors.h"
#include "tdoped/circuits/compiler.h"
#include "tdoped/learning/unitaries.h"
#include "tdoped/learning/unitaries/choi.h"
#include "tdoped/linalg/decompositions.h"
#include "tdoped/states/compressed/top_measurement.h"
#include "tdoped/states/state.h"

namespace tdoped {
namespace {

constexpr int kMostDenseQubits = 9;

ComplexMatrix dense_unitary(const DopedCircuit& circuit) {
  ComplexMatrix matrix =
      ComplexMatrix::Identity(dimension(circuit.modes), dimension(circuit.modes));
  if (circuit.modes > 0) compile_gate_by_gate(circuit).apply(matrix);
  return matrix;
}

/// Half the shortest arc that holds the eigenvalues. Its sine is the distance to the identity.
double half_arc(const ComplexMatrix& unitary) {
  RealVector phases = unitary_eigensystem(unitary).phases;
  std::sort(phases.begin(), phases.end());
  double arc = phases[phases.size() - 1] - phases[0];
  for (Index i = 1; i < phases.size(); ++i)
    arc = std::min(arc, 2 * std::numbers::pi - (phases[i] - phases[i - 1]));
  return arc / 2;
}

double distance_of(double half_arc) { return std::sin(std::min(half_arc, std::numbers::pi / 2)); }

/// The least core, whatever the number of gates; none if it is too large.
std::optional<CompressedUnitary> decoded(CompressedState choi) {
  const int half = choi.modes();
  const detail::ChoiFrame frame(correlation_matrix(State(choi)).topRightCorner(half, half));
  const int qubits = frame.core_qubits(1e-12);
  if (qubits > kMaxUnitaryCore) return std::nullopt;
  choi.apply_gaussian(frame.frame(qubits).transpose());
  return frame.unitary(detail::project_onto_first(2 * qubits, choi).kept.amplitudes().normalized())
      .unitary;
}

/// a^dag b.
DopedCircuit quotient(const CompressedUnitary& a, const CompressedUnitary& b) {
  DopedCircuit circuit = b.circuit();
  circuit.steps.emplace_back(RealMatrix(a.after.transpose()));
  for (const DopedCircuit::Step& step : a.inner.steps)
    circuit.steps.emplace_back(NonGaussianGate{std::get<NonGaussianGate>(step).unitary.adjoint()});
  circuit.steps.emplace_back(RealMatrix(a.before.transpose()));
  return circuit;
}

}  // namespace

DiamondDistance diamond_distance(const DopedCircuit& a, const DopedCircuit& b,
                                 const MemoryLimit& limit) {
  if (a.modes != b.modes)
    throw InputError(fmt::format("the circuits have {} and {} qubits", a.modes, b.modes));
  if (a.modes <= kMostDenseQubits) {
    const double distance = distance_of(half_arc(dense_unitary(a).adjoint() * dense_unitary(b)));
    return {distance, distance};
  }
  const CompressedState choi_a = choi_state(a, limit);
  const CompressedState choi_b = choi_state(b, limit);
  const std::optional<CompressedUnitary> first = decoded(choi_a);
  const std::optional<CompressedUnitary> second = decoded(choi_b);
  const double on_one_input = trace_distance(State(choi_a), State(choi_b), limit);
  if (!first || !second) return {on_one_input, 1};

  // a^dag b is conjugate to G (w (x) 1). The part of G on the core joins w, and the rest turns by
  // angles that add up. Arcs obey the triangle inequality.
  auto [before, inner, after] = compress_unitary(quotient(*first, *second));
  const RealMatrix gaussian = before * after;
  const Index size = Index{2} * inner.modes;
  const auto [values, left, right] =
      detail::real_singular_system(gaussian.topLeftCorner(size, size));
  const RealMatrix on_core = left * right.transpose();
  if (size > 0) inner.steps.emplace_back(on_core);
  const RealMatrix rest = gaussian * detail::widened(on_core, a.modes).transpose();
  const double outer = determinant(rest) < 0
                           ? std::numbers::pi
                           : unitary_eigensystem(rest.cast<Complex>()).phases.cwiseAbs().sum() / 4;
  const double core = half_arc(dense_unitary(inner));
  const double lower = outer + core < std::numbers::pi / 2 ? std::sin(std::abs(outer - core)) : 0;
  return {std::max(on_one_input, lower), distance_of(outer + core)};
}

}  // namespace tdoped
