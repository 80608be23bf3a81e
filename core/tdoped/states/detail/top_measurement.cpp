#include "tdoped/states/detail/top_measurement.h"

#include "tdoped/gaussian/detail/sweep.h"
#include "tdoped/states/detail/frame_moves.h"

namespace tdoped::detail {
namespace {

/// The amplitudes with the top qubit fixed, on one mode fewer.
StateVector half_of(const StateVector& state, int top) {
  StateVector half = StateVector::zero(state.modes() - 1);
  for (int parity = 0; parity < (half.modes() == 0 ? 1 : 2); ++parity) {
    const ComplexVector& source = state.sector(parity ^ top);
    if (source.size() == 0) continue;
    half.writable_sector(parity) = source.segment(top * (source.size() / 2), half.sector_size());
  }
  return half;
}

}  // namespace

TopMeasurement::TopMeasurement(CompressedState state) : state_(std::move(state)) {
  const int row = 2 * state_.modes() - 2;
  const int old_modes = state_.core.modes();
  const int modes = concentrate_rows({row, row + 1}, old_modes, state_.frame);
  const Index added = modes - old_modes;
  state_.core.resize(modes);

  RealMatrix vectors = RealMatrix::Zero(Index{2} * modes, 2 + 2 * added);
  vectors.leftCols<2>() = state_.frame.bottomLeftCorner(2, vectors.rows()).transpose();
  vectors.bottomRightCorner(2 * added, 2 * added).setIdentity();
  std::vector<Matchgate> gates;
  sweep(vectors, 0, 0, modes - 1, gates);
  rotate_core(gates, state_);
  new_empties_.resize(vectors.rows(), added);
  for (Index j = 0; j < added; ++j) {
    new_empties_.col(j) = vectors.col(2 + 2 * j) + kI * vectors.col(3 + 2 * j);
  }
}

CompressedState TopMeasurement::other_qubits(StateVector core) const {
  const Index rows = state_.frame.rows() - 2;
  const Index core_size = Index{2} * core.modes();
  const Index others = state_.frame.cols() - 2 - core_size;
  CompressedState rest{RealMatrix(rows, core_size + others), std::move(core)};
  rest.frame.leftCols(core_size) = state_.frame.topLeftCorner(rows, core_size);
  rest.frame.rightCols(others) = state_.frame.topRightCorner(rows, others);
  return rest;
}

StateVector TopMeasurement::core_after(const Eigen::RowVector2cd& bra) const {
  StateVector core = StateVector::zero(state_.core.modes() - 1);
  for (const int top : {0, 1}) core.add(bra[top], half_of(state_.core, top));
  return core;
}

CompressedState TopMeasurement::remainder(const Eigen::RowVector2cd& bra) const {
  return other_qubits(core_after(bra));
}

CompressedState TopMeasurement::remainder(int outcome) const {
  CompressedState rest = other_qubits(half_of(state_.core, outcome));
  const Index core_size = Index{2} * rest.core.modes();
  if (new_empties_.cols() < 2) return rest;

  // Two modes joined the core and one has left. Let b annihilate the outcome. Some combination of
  // the two new annihilators has no b in it; without its b^dag part it annihilates the remainder.
  Eigen::RowVector2cd along_b =
      new_empties_.row(core_size) - Complex(0, 1 - 2 * outcome) * new_empties_.row(core_size + 1);
  along_b = along_b.norm() < 1e-15 ? Eigen::RowVector2cd(0, 1) : along_b.normalized();
  const ComplexVector empty =
      (along_b[1] * new_empties_.col(0) - along_b[0] * new_empties_.col(1)).head(core_size);
  if (empty.norm() < 1e-7) return rest;  // The outcome has a probability under 1e-14.

  RealMatrix plane(core_size, 2);
  plane << empty.real().normalized(), empty.imag().normalized();
  std::vector<Matchgate> gates;
  sweep(plane, 0, 0, rest.core.modes() - 1, gates);
  rotate_core(gates, rest);
  rest.core.resize(rest.core.modes() - 1);
  return rest;
}

}  // namespace tdoped::detail
