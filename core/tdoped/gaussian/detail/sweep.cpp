#include "tdoped/gaussian/detail/sweep.h"

#include <algorithm>
#include <cmath>
#include <utility>

#include "tdoped/base/detail/parallel.h"

namespace tdoped::detail {
namespace {

/// Entries of a unit vector below this are rounding error, and get no gate.
constexpr double kNegligible = 1e-14;

using Pair = Eigen::Matrix<double, 4, 2>;

/// Rotates rows `keep` and `clear` so that the column's weight moves to a non-negative `keep`.
void givens(Pair& pair, int column, int keep, int clear, Eigen::Matrix4d& rotation) {
  const double length = std::sqrt(pair(keep, column) * pair(keep, column) +
                                  pair(clear, column) * pair(clear, column));
  if (length < 1e-3 * kNegligible) return;
  const double cosine = pair(keep, column) / length;
  const double sine = pair(clear, column) / length;
  const auto rotate = [&](auto& matrix) {
    const auto old = matrix.row(keep).eval();
    matrix.row(keep) = cosine * old + sine * matrix.row(clear);
    matrix.row(clear) = cosine * matrix.row(clear) - sine * old;
  };
  rotate(pair);
  rotate(rotation);
}

/// The rotation that makes the pair upper triangular on the rows `target` and `target + 1`.
Eigen::Matrix4d triangularise(Pair pair, int target) {
  Eigen::Matrix4d rotation = Eigen::Matrix4d::Identity();
  for (int column = 0; column < 2; ++column) {
    for (int other = 3; other > column; --other) {
      givens(pair, column, target + column, (target + other) % 4, rotation);
    }
  }
  return rotation;
}

}  // namespace

void sweep(RealMatrix& vectors, Index column, int from, int to, std::vector<Matchgate>& gates) {
  const Index count = std::min<Index>(2, vectors.cols() - column);
  const auto emit = [&](const Matchgate& gate) {
    if ((gate.rotation - Eigen::Matrix4d::Identity()).cwiseAbs().maxCoeff() < kNegligible) return;
    apply_to_rows_plain(gate, vectors);
    gates.push_back(gate);
  };
  if (from == to) {
    Matchgate gate{.mode = to, .width = 1};
    const Eigen::Vector2d first = vectors.block<2, 1>(Index{2} * to, column).normalized();
    Eigen::Vector2d second(-first[1], first[0]);
    if (count == 2 && second.dot(vectors.block<2, 1>(Index{2} * to, column + 1)) < 0) second *= -1;
    gate.rotation.topLeftCorner<2, 2>() << first.transpose(), second.transpose();
    emit(gate);
    return;
  }
  const int step = to > from ? 1 : -1;
  const int target = to > from ? 2 : 0;
  for (int mode = from; mode != to; mode += step) {
    const int lower = std::min(mode, mode + step);
    Pair pair = Pair::Zero();
    pair.leftCols(count) = vectors.block(Index{2} * lower, column, 4, count);
    const bool nothing_to_move = pair.middleRows<2>(2 - target).cwiseAbs().maxCoeff() < kNegligible;
    if (nothing_to_move && mode + step != to) continue;
    emit({.mode = lower, .width = 2, .rotation = triangularise(pair, target)});
  }
}

std::vector<Matchgate> gather_to_front(RealMatrix vectors) {
  std::vector<Matchgate> gates;
  for (Index column = 0; column < vectors.cols(); column += 2) {
    sweep(vectors, column, mode_count(vectors) - 1, static_cast<int>(column / 2), gates);
  }
  return gates;
}

void absorb_inverse(const Matchgate& gate, int core_modes, RealMatrix& frame) {
  const Index first = Index{2} * gate.mode;
  if (gate.width == 2) {
    for (Index row = 0; row < frame.rows(); ++row) {
      const Eigen::Vector4d old = frame.block<1, 4>(row, first).transpose();
      frame.block<1, 4>(row, first) = (gate.rotation * old).transpose();
    }
    return;
  }
  frame.middleCols<2>(first) *= gate.rotation.topLeftCorner<2, 2>().transpose();
  if (gate.is_odd()) frame.middleCols(first + 2, Index{2} * core_modes - first - 2) *= -1;
}

void apply_to_rows_plain(const Matchgate& gate, RealMatrix& matrix) {
  const Index first = Index{2} * gate.mode;
  for (Index column = 0; column < matrix.cols(); ++column) {
    if (gate.width == 2) {
      matrix.block<4, 1>(first, column).applyOnTheLeft(gate.rotation);
    } else {
      matrix.block<2, 1>(first, column).applyOnTheLeft(gate.rotation.topLeftCorner<2, 2>());
    }
  }
  if (gate.is_odd()) matrix.bottomRows(matrix.rows() - first - 2) *= -1;
}

RowRotation row_rotation(const Matchgate& gate) {
  RowRotation rotation{.first = 2 * gate.mode, .size = 2 * gate.width, .matrix = {}};
  for (int i = 0; i < 4; ++i) {
    for (int j = 0; j < 4; ++j) rotation.matrix[i][j] = gate.rotation(i, j);
  }
  return rotation;
}

void apply_to_rows_blocked(std::span<const Matchgate> gates, RealMatrix& matrix,
                           const Kernels& kernels) {
  // The signs of odd gates wait in `signs` until a later gate takes them in.
  RealVector signs = RealVector::Ones(matrix.rows());
  std::vector<RowRotation> rotations;
  rotations.reserve(gates.size());
  for (const Matchgate& gate : gates) {
    RowRotation rotation = row_rotation(gate);
    for (int j = 0; j < rotation.size; ++j) {
      const double sign = std::exchange(signs[rotation.first + j], 1.0);
      for (int i = 0; i < rotation.size; ++i) rotation.matrix[i][j] *= sign;
    }
    if (gate.is_odd()) signs.tail(matrix.rows() - rotation.first - 2) *= -1;
    rotations.push_back(rotation);
  }
  const Index width = Index{kPanelVectors} * kernels.lanes;
  parallel_for((matrix.cols() + width - 1) / width, matrix.cols() > 100, [&](Index index) {
    auto columns = matrix.middleCols(index * width, std::min(width, matrix.cols() - index * width));
    thread_local RealMatrix panel;  // A new one would be paged in for each call.
    panel.resize(width, matrix.rows());
    panel.bottomRows(width - columns.cols()).setZero();
    panel.topRows(columns.cols()) = columns.transpose();
    kernels.rotate_rows(rotations.data(), static_cast<int>(rotations.size()), panel.data());
    columns = signs.asDiagonal() * panel.topRows(columns.cols()).transpose();
  });
}

}  // namespace tdoped::detail
