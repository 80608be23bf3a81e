#include "tdoped/impurity/detail/free_motion.h"

#include <algorithm>

#include "tdoped/base/detail/parallel.h"
#include "tdoped/linalg/detail/chebyshev.h"

namespace tdoped::detail {

FreeMotion::FreeMotion(const MajoranaSum& quadratic, int modes, const Kernels& kernels)
    : starts_{0}, kernels_(&kernels) {
  std::vector<std::vector<std::pair<int, double>>> rows(Index{2} * modes);
  for (const auto& [string, coefficient] : quadratic.terms()) {
    rows[string.indices[0]].emplace_back(string.indices[1], 2 * coefficient.imag());
    rows[string.indices[1]].emplace_back(string.indices[0], -2 * coefficient.imag());
  }
  for (const auto& row : rows) {
    double sum = 0;
    for (const auto& [column, value] : row) {
      columns_.push_back(column);
      values_.push_back(value);
      sum += std::abs(value);
    }
    starts_.push_back(static_cast<int>(columns_.size()));
    rate_ = std::max(rate_, sum);  // Gershgorin.
  }
}

void FreeMotion::step(const RealMatrix& in, RealMatrix& out, const Combination& combination) const {
  const SparseRows matrix{static_cast<int>(in.cols()), starts_.data(), columns_.data(),
                          values_.data()};
  kernels_->sparse_step(matrix, in.data(), out.data(), combination);
}

void FreeMotion::advance_panel(RealMatrix& panel, const std::vector<double>& weights,
                               RealMatrix& result, RealMatrix& work) const {
  result.setZero(panel.rows(), panel.cols());
  work.setZero(panel.rows(), panel.cols());
  clenshaw(weights, result, work,
           [&](double factor, const RealMatrix& in, RealMatrix& out, double weight) {
             step(in, out, {factor / rate_, 1, weight, panel.data()});
           });
  panel.swap(result);
}

void FreeMotion::advance(RealMatrix& vectors, double time) const {
  const std::vector<double> weights = chebyshev_weights(rate_ * time, 1e-14);
  const Index width = panel_width();
  parallel_for((vectors.cols() + width - 1) / width, vectors.rows() > 500, [&](Index i) {
    auto columns = vectors.middleCols(i * width, std::min(width, vectors.cols() - i * width));
    RealMatrix panel = RealMatrix::Zero(width, vectors.rows());
    RealMatrix result;
    RealMatrix work;
    panel.topRows(columns.cols()) = columns.transpose();
    advance_panel(panel, weights, result, work);
    columns = panel.topRows(columns.cols()).transpose();
  });
}

RealMatrix FreeMotion::path_basis(int index, int count) const {
  RealMatrix current = RealMatrix::Zero(panel_width(), std::ssize(starts_) - 1);
  RealMatrix previous = current;
  current(0, index) = 1;
  RealMatrix basis(current.cols(), count);
  for (int k = 0; k < count; ++k) {
    basis.col(k) = current.row(0).transpose();
    step(current, previous, {.product = (k == 0 ? -1 : -2) / rate_, .keep = 1});
    current.swap(previous);
  }
  return basis;
}

// <Z_k>(t) = x^T C y, where x and y are the Majoranas of mode k moved by e^{-At}.
RealMatrix FreeMotion::z_values(const RealVector& initial, const std::vector<double>& times,
                                double accuracy) const {
  std::vector<std::vector<double>> weights;
  for (std::size_t i = 0; i < times.size(); ++i) {
    const double interval = times[i] - (i == 0 ? 0 : times[i - 1]);
    weights.push_back(
        chebyshev_weights(-rate_ * interval, accuracy / 3 / static_cast<double>(times.size())));
  }
  const Index modes = initial.size();
  const Index batch = panel_width() / 2;
  const Index parts = std::min<Index>(64, (modes + batch - 1) / batch);
  RealMatrix values(modes, std::ssize(times));
  parallel_for(parts, modes > 100, [&](Index part) {
    RealMatrix panel;
    RealMatrix result;
    RealMatrix work;
    for (Index first = part * batch; first < modes; first += parts * batch) {
      const Index count = std::min(batch, modes - first);
      panel.setZero(2 * batch, 2 * modes);
      for (Index k = 0; k < count; ++k) {
        panel(k, 2 * (first + k)) = panel(batch + k, 2 * (first + k) + 1) = 1;
      }
      for (Index i = 0; i < values.cols(); ++i) {
        advance_panel(panel, weights[i], result, work);
        RealVector sums = RealVector::Zero(batch);
        for (Index j = 0; j < modes; ++j) {
          const auto even = panel.col(2 * j).array();
          const auto odd = panel.col(2 * j + 1).array();
          sums.array() += initial[j] *
                          (even.head(batch) * odd.tail(batch) - odd.head(batch) * even.tail(batch));
        }
        values.col(i).segment(first, count) = sums.head(count);
      }
    }
  });
  return values;
}

}  // namespace tdoped::detail
