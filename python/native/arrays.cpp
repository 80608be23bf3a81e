#include "arrays.h"

namespace tdoped::python {

py::object array_of(Entries entries) {
  return py::module_::import("numpy").attr("asarray")(std::move(entries));
}

ComplexMatrix to_matrix(const py::buffer& array) {
  const py::buffer_info info = array.request();
  if (info.ndim != 2 || info.format != py::format_descriptor<Complex>::format() ||
      PyBuffer_IsContiguous(info.view(), 'C') == 0)
    throw InputError("a gate's matrix has two axes of complex numbers");
  const auto* entries = static_cast<const Complex*>(info.ptr);
  return Eigen::Map<const ComplexMatrix>(entries, info.shape[1], info.shape[0]).transpose();
}

std::string_view bytes_of(const py::buffer& array) {
  const py::buffer_info info = array.request();
  if (info.itemsize != 1 || PyBuffer_IsContiguous(info.view(), 'C') == 0)
    throw InputError("the array is not contiguous");
  return {static_cast<const char*>(info.ptr), static_cast<std::size_t>(info.size)};
}

void bind_arrays(py::module_& module) {
  py::class_<Entries>(module, "Entries", py::buffer_protocol()).def_buffer([](Entries& self) {
    std::vector<Index> strides{self.item_bytes, self.item_bytes * self.shape[0]};
    strides.resize(self.shape.size());
    return py::buffer_info(const_cast<void*>(self.data), self.item_bytes, self.format,
                           std::ssize(self.shape), self.shape, strides, self.read_only);
  });
}

}  // namespace tdoped::python
