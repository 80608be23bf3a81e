// Eigen's vectors and matrices as NumPy arrays, and back. They cross by Python's buffer protocol,
// so that one build serves every version of NumPy.
#pragma once

#include <pybind11/complex.h>

#include "bindings.h"

#include "tdoped/base/errors.h"
#include "tdoped/base/types.h"

namespace tdoped::python {

/// Numbers, column by column, with what keeps them alive.
struct Entries {
  std::shared_ptr<const void> owner;
  const void* data;
  std::string format;
  Index item_bytes;
  std::vector<Index> shape;
  bool read_only;
};

py::object array_of(Entries entries);

/// An array on the matrix's own memory.
template <class Matrix>
py::object view_of(const Matrix& matrix, std::shared_ptr<const void> owner, bool read_only) {
  using Scalar = Matrix::Scalar;
  std::vector<Index> shape{matrix.rows()};
  if (!Matrix::IsVectorAtCompileTime) shape.push_back(matrix.cols());
  // pybind11 would call a long a long long, which NumPy takes for another type.
  const std::string format =
      std::is_same_v<Scalar, long> ? "l" : py::format_descriptor<Scalar>::format();
  return array_of({std::move(owner), matrix.data(), format, sizeof(Scalar), shape, read_only});
}

/// The array takes the entries over, with no copy.
template <class Matrix>
py::object to_array(Matrix matrix) {
  const auto kept = std::make_shared<Matrix>(std::move(matrix));
  return view_of(*kept, kept, false);
}

/// From a matrix of complex doubles, row by row.
ComplexMatrix to_matrix(const py::buffer& array);

/// The memory of a flat array of bytes. It is valid while the array lives.
std::string_view bytes_of(const py::buffer& array);

}  // namespace tdoped::python
