#include "tdoped/gaussian/detail/preparation.h"

#include <algorithm>

#include "tdoped/base/detail/dispatch.h"
#include "tdoped/base/detail/interrupt.h"
#include "tdoped/base/detail/parallel.h"
#include "tdoped/gaussian/detail/sweep.h"
#include "tdoped/linalg/decompositions.h"
#include "tdoped/linalg/detail/householder.h"
#include "tdoped/linalg/detail/large_matrix.h"

namespace tdoped::detail {
namespace {

/// Columns that each sweep reaches at once. The others wait for the sweeps of all of these.
constexpr Index kCurrentColumns = 32;

/// The empty modes may be mixed by any unitary. One choice makes the j-th vanish on the first j
/// Majoranas, which halves its sweep.
void make_staircase(Eigen::Ref<RealMatrix> empty) {
  ComplexMatrix rows(empty.cols() / 2, empty.rows());
  for (Index i = 0; i < empty.rows(); ++i) {
    for (Index j = 0; j < rows.rows(); ++j) rows(j, i) = {empty(i, 2 * j), -empty(i, 2 * j + 1)};
  }
  rows = qr_triangle(std::move(rows));
  for (Index i = 0; i < empty.rows(); ++i) {
    for (Index j = 0; j < rows.rows(); ++j) {
      empty(i, 2 * j) = rows(j, i).real();
      empty(i, 2 * j + 1) = -rows(j, i).imag();
    }
  }
}

/// A matrix whose columns are used up from the last, in the row-major panels of the kernels.
class SweptPanels {
 public:
  explicit SweptPanels(const RealMatrix& matrix)
      : width_(Index{kPanelVectors} * kernels_.lanes),
        panels_(large_matrix(width_ * matrix.rows(), (matrix.cols() + width_ - 1) / width_)) {
    parallel_for(panels_.cols(), matrix.cols() > 200, [&](Index i) {
      const Index count = std::min(width_, matrix.cols() - i * width_);
      panel(i).bottomRows(width_ - count).setZero();
      panel(i).topRows(count) = matrix.middleCols(i * width_, count).transpose();
    });
  }

  /// The columns `first` and `first + 1`.
  [[nodiscard]] RealMatrix pair(Index first) {
    return panel(first / width_).middleRows(first % width_, 2).transpose();
  }

  /// Applies even gates to the columns before `end`.
  void apply(std::span<const Matchgate> gates, Index end) {
    const std::size_t first = waiting_.size();
    for (const Matchgate& gate : gates) waiting_.push_back(row_rotation(gate));
    const Index later = end / kCurrentColumns * kCurrentColumns / width_;
    for (Index i = later; i * width_ < end; ++i) rotate(first, i);
    if (end % kCurrentColumns != 0) return;
    parallel_for(later, end > 100, [&](Index i) { rotate(0, i); });
    waiting_.clear();
  }

 private:
  Eigen::Map<RealMatrix> panel(Index i) {
    return {panels_.col(i).data(), width_, panels_.rows() / width_};
  }

  void rotate(std::size_t first, Index i) {
    kernels_.rotate_rows(waiting_.data() + first, static_cast<int>(waiting_.size() - first),
                         panel(i).data());
  }

  const Kernels& kernels_ = active_kernels();
  Index width_;
  RealMatrix panels_;  // One in each column.
  std::vector<RowRotation> waiting_;
};

bool joins_qubits(const Matchgate& gate) {
  return gate.width == 2 && !gate.rotation.topRightCorner<2, 2>().isZero(1e-12);
}

}  // namespace

std::optional<std::vector<Matchgate>> prepare(const RealMatrix& orthogonal, int core_modes,
                                              const PreparationOptions& options) {
  const int modes = mode_count(orthogonal);
  RealMatrix columns = large_matrix(orthogonal.rows(), orthogonal.cols());
  columns = orthogonal;
  make_staircase(columns.rightCols(Index{2} * (modes - core_modes)));

  // A reflection is taken out as X on the last qubit, where it has no higher Majoranas to negate.
  std::vector<Matchgate> gates;
  if (options.reflects ? *options.reflects : determinant(columns) < 0) {
    gates.push_back({modes - 1, 1, Eigen::Vector4d(1, -1, 1, 1).asDiagonal()});
    columns.bottomRows<1>() *= -1;
  }

  // The sweeps undo G, last mode first.
  std::optional<SweptPanels> panels;
  if (options.in_panels) panels.emplace(columns);
  Index joining = 0;
  for (int mode = modes - 1; mode >= 0; --mode) {
    check_interrupt();
    const Index column = Index{2} * mode;
    RealMatrix pair = panels ? panels->pair(column) : RealMatrix(columns.middleCols(column, 2));
    const std::size_t first = gates.size();
    sweep(pair, 0, std::max(0, mode - core_modes) / 2, mode, gates);
    const std::span<const Matchgate> added = std::span(gates).subspan(first);
    joining += std::count_if(added.begin(), added.end(), joins_qubits);
    if (joining > options.most_gates) return std::nullopt;
    if (panels) {
      panels->apply(added, column);
    } else {
      for (const Matchgate& gate : added) apply_to_rows_plain(gate, columns);
    }
  }
  std::reverse(gates.begin(), gates.end());
  for (Matchgate& gate : gates) gate.rotation.transposeInPlace();
  return gates;
}

}  // namespace tdoped::detail
