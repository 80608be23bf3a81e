#include "tdoped/states/detail/frame_moves.h"

#include <fmt/core.h>

#include "tdoped/gaussian/detail/sweep.h"
#include "tdoped/linalg/symplectic.h"

namespace tdoped::detail {
namespace {

/// A part of a unit vector that is shorter than this is rounding error.
constexpr double kRounding = 1e-13;

}  // namespace

int concentrate_rows(const std::vector<int>& rows, int core_modes, RealMatrix& frame) {
  for (const int row : rows) {
    auto empty = frame.rightCols(frame.cols() - Index{2} * core_modes);
    ComplexMatrix mirror = to_complex_vectors(empty.row(row).transpose());
    const double length = mirror.norm();
    if (length < kRounding) continue;
    // A complex Householder reflection is a real one in the plane of the mirror and i times it.
    mirror(0) += std::polar(length, std::arg(mirror(0)));
    const RealMatrix plane = to_symplectic(mirror.normalized());
    const RealVector first = 2 * (empty * plane.col(0));
    const RealVector second = 2 * (empty * plane.col(1));
    for (Index j = 0; j < empty.cols(); ++j) {
      empty.col(j) -= plane(j, 0) * first + plane(j, 1) * second;
    }
    ++core_modes;
  }
  return core_modes;
}

void rotate_core(const std::vector<Matchgate>& gates, CompressedState& state) {
  state.core.apply(gates);
  for (const Matchgate& gate : gates) absorb_inverse(gate, state.core.modes(), state.frame);
}

void bring_to_front(const std::vector<int>& rows, CompressedState& state, const MemoryLimit& limit,
                    bool even) {
  const int modes = concentrate_rows(rows, state.core.modes(), state.frame);
  limit.require(vector_bytes(modes, even && state.core.has_definite_parity() ? 1.25 : 2.5),
                fmt::format("a core of {} modes", modes));
  state.core.resize(modes);
  rotate_core(gather_to_front(state.frame(rows, Eigen::seqN(0, 2 * modes)).transpose()), state);
}

int certain_z(const CompressedState& state, int qubit) {
  const auto rows = state.frame.middleRows<2>(Index{2} * qubit);
  if (rows.leftCols(Index{2} * state.core.modes()).norm() > kRounding) return 0;
  const ComplexMatrix pair = to_complex_vectors(rows.transpose());
  for (const int value : {1, -1}) {
    if ((pair.col(1) + Complex(0, value) * pair.col(0)).norm() < kRounding) return value;
  }
  return 0;
}

}  // namespace tdoped::detail
