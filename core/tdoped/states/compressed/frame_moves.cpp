#include "tdoped/states/compressed/frame_moves.h"

#include <algorithm>

#include <fmt/format.h>

#include "tdoped/gaussian/sweep.h"
#include "tdoped/linalg/symplectic.h"

namespace tdoped::detail {
namespace {

/// A part of a unit vector that is shorter than this is rounding error.
constexpr double kRounding = 1e-13;

}  // namespace

// A complex Householder reflection is a real one in the plane of the mirror and i times it. Their
// product is kept as 1 - images * planes^T, so that the frame is read and written once.
int concentrate_rows(const std::vector<int>& rows, int core_modes, RealMatrix& frame) {
  auto empty = frame.rightCols(frame.cols() - Index{2} * core_modes);
  RealMatrix planes = RealMatrix::Zero(empty.cols(), std::min(2 * std::ssize(rows), empty.cols()));
  RealMatrix images = planes;
  Index used = 0;
  for (const int row : rows) {
    if (used == empty.cols()) break;
    RealVector vector = empty.row(row);
    vector -= planes.leftCols(used) * (images.leftCols(used).transpose() * vector);
    ComplexMatrix mirror = to_complex_vectors(vector.tail(vector.size() - used));
    const double length = mirror.norm();
    if (length < kRounding) continue;
    mirror(0) += std::polar(length, std::arg(mirror(0)));
    auto plane = planes.middleCols(used, 2);
    plane.bottomRows(vector.size() - used) = to_symplectic(mirror.normalized());
    images.middleCols(used, 2) =
        2 * (plane - images.leftCols(used) * (planes.leftCols(used).transpose() * plane));
    used += 2;
  }
  if (used == 0) return core_modes;
  const RealMatrix moved = empty * images.leftCols(used);
  empty.noalias() -= moved * planes.leftCols(used).transpose();
  return core_modes + static_cast<int>(used / 2);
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

MajoranaSum without_certain_qubits(MajoranaSum sum, const CompressedState& state) {
  for (const int index : support(sum)) {
    const int value = index % 2 == 0 ? certain_z(state, index / 2) : 0;
    if (value == 0) continue;
    MajoranaSum replaced;
    const bool only_through_z =
        std::all_of(sum.terms().begin(), sum.terms().end(), [&](auto& term) {
          MajoranaString rest = term.first;
          const auto removed =
              std::erase_if(rest.indices, [&](int i) { return i / 2 == index / 2; });
          replaced.add(rest, term.second * (removed == 2 ? Complex(0, value) : 1.0));
          return removed != 1;
        });
    if (only_through_z) sum = replaced;
  }
  return sum;
}

std::vector<int> FoldedSum::rows() const {
  std::vector<int> both;
  std::ranges::set_union(support(plain), support(with_parity), std::back_inserter(both));
  return both;
}

std::optional<FoldedSum> folded(const MajoranaSum& sum, int modes) {
  if (!is_even(sum) || support(sum).size() <= 8) return std::nullopt;
  PauliString all_z;
  for (int qubit = 0; qubit < modes; ++qubit) all_z.factors.emplace_back(qubit, 'Z');
  PauliSum parity;
  parity.add(all_z, 1);
  FoldedSum result;
  for (const auto& [string, coefficient] : sum.terms())
    (string.weight() > 4 ? result.with_parity : result.plain).add(string, coefficient);
  result.with_parity = result.with_parity * to_majorana(parity);
  return result;
}

}  // namespace tdoped::detail
