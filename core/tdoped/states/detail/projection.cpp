#include "tdoped/states/detail/projection.h"

#include "tdoped/base/detail/dispatch.h"
#include "tdoped/base/detail/interrupt.h"
#include "tdoped/linalg/detail/householder.h"
#include "tdoped/linalg/detail/products.h"
#include "tdoped/linalg/symplectic.h"

namespace tdoped::detail {
namespace {

constexpr int kProjectionBlock = 24;

bool is_lost(const StateVector& core) { return core.squared_norm() < 1e-28; }

/// Measures until the frame has `rows` rows, and returns the weight that is lost.
double project_singly(Index rows, CompressedState& state) {
  double lost_weight = 0;
  while (state.frame.rows() > rows && !is_lost(state.core)) {
    check_interrupt();
    const TopMeasurement measurement(std::move(state));
    lost_weight += measurement.weight_of_one();
    state = measurement.remainder(0);
  }
  return lost_weight;
}

/// As concentrate_rows for the last `rows` rows, which then touch that many empty modes.
void concentrate_last_rows(Index rows, Eigen::Ref<RealMatrix> empty) {
  const auto [mirrors, weights] =
      qr_reflections(to_complex_vectors(empty.bottomRows(rows).transpose()));
  const RealMatrix planes = to_symplectic(mirrors);
  RealMatrix moved(empty.rows(), planes.cols());
  RealMatrix weighted(moved.rows(), moved.cols());
  multiply_into(moved, 0, {empty}, {planes});
  multiply_into(weighted, 0, {moved}, {to_symplectic(weights)});
  multiply_into(empty, 1, {weighted}, {planes, true}, -1);
}

/// Afterwards the frame is what lies above the last `rows` rows, and right of as many columns.
double project_block(Index rows, Eigen::Ref<RealMatrix> frame, StateVector& core) {
  const Index core_columns = Index{2} * core.modes();
  concentrate_last_rows(rows, frame.rightCols(frame.cols() - core_columns));
  // The rows are measured in the columns that they touch. An identity above them records how those
  // columns are mixed.
  const Index touched = core_columns + 2 * rows;
  CompressedState small{RealMatrix::Identity(touched + rows, touched), std::move(core)};
  small.frame.bottomRows(rows) = frame.bottomLeftCorner(rows, touched);
  const double lost_weight = project_singly(touched, small);
  core = std::move(small.core);
  if (is_lost(core)) return lost_weight;
  const RealMatrix old = frame.topLeftCorner(frame.rows() - rows, touched);
  multiply_into(frame.block(0, rows, old.rows(), touched - rows), 0, {old}, {small.frame});
  return lost_weight;
}

}  // namespace

Projection project_in_blocks(int qubits, CompressedState state, int block,
                             const MemoryLimit& limit) {
  double lost_weight = 0;
  int modes = state.modes();
  for (; block > 1 && modes >= std::max(qubits, state.core.modes() + block) + block &&
         !is_lost(state.core);
       modes -= block) {
    lost_weight += project_block(Index{2} * block, state.frame.topRightCorner(2 * modes, 2 * modes),
                                 state.core);
  }
  if (modes < state.modes()) state.frame = state.frame.topRightCorner(2 * modes, 2 * modes).eval();
  lost_weight += project_singly(Index{2} * qubits, state);
  if (is_lost(state.core)) return {StateVector::zero(qubits), lost_weight};
  return {state.to_vector(limit), lost_weight};
}

Projection project_onto_first(int qubits, CompressedState state, const MemoryLimit& limit) {
  return project_in_blocks(qubits, std::move(state), plain_loops_requested() ? 1 : kProjectionBlock,
                           limit);
}

}  // namespace tdoped::detail
