#include "tdoped/impurity/detail/sector_operator.h"

#include <algorithm>

namespace tdoped::detail {
namespace {

Eigen::Map<const ComplexVector> as_complex(const double* parts, Index size) {
  return {reinterpret_cast<const Complex*>(parts), size / 2};
}

}  // namespace

SectorOperator::SectorOperator(const std::vector<MaskTerm>& terms, Index amplitudes, bool real)
    : size_(real ? amplitudes : 2 * amplitudes),
      real_(real),
      sum_(signed_terms(terms, real), size_) {}

void SectorOperator::add_projection(double factor, const double* in, double* out) const {
  for (const Level& level : deflated_) {
    if (real_) {
      const double overlap = level.vector.dot(Eigen::Map<const RealVector>(in, size_));
      Eigen::Map<RealVector>(out, size_) += factor * overlap * level.vector;
    } else {
      const auto vector = as_complex(level.vector.data(), size_);
      const Complex overlap = vector.dot(as_complex(in, size_));
      Eigen::Map<ComplexVector>(reinterpret_cast<Complex*>(out), size_ / 2) +=
          factor * overlap * vector;
    }
  }
}

void SectorOperator::perform_op(const double* in, double* out) const {
  sum_.apply(in, out, {.extra_weight = -2, .extra = in});
  add_projection(3, in, out);
}

ComplexMatrix SectorOperator::matrix() const {
  const RealMatrix units = RealMatrix::Identity(size_, size_);
  RealMatrix result(size_, size_);
  for (Index j = 0; j < size_; ++j) perform_op(units.col(j).data(), result.col(j).data());
  return result.cast<Complex>();
}

void SectorOperator::deflate(RealVector vector) {
  add_projection(-1, vector.data(), vector.data());
  vector.normalize();
  RealVector image(size_);
  sum_.apply(vector.data(), image.data(), {});
  const double value = vector.dot(image);
  const double residual = (image - value * vector).norm();
  const auto above = std::ranges::upper_bound(deflated_, value - 2, {}, &Level::value);
  deflated_.insert(above, {value - 2, residual, std::move(vector)});
}

double SectorOperator::residual(const RealVector& vector) const {
  RealVector image(size_);
  perform_op(vector.data(), image.data());
  return (image - vector.dot(image) * vector).norm();
}

ComplexVector SectorOperator::amplitudes(const RealVector& vector) const {
  if (real_) return vector.cast<Complex>();
  return as_complex(vector.data(), size_);
}

}  // namespace tdoped::detail
