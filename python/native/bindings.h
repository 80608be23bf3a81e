// The private module tdoped._native. Each function here is defined in the file of its name, and
// tdoped/_native.pyi has the types as Python sees them.
#pragma once

#include <pybind11/pybind11.h>
#include <pybind11/stl.h>

namespace tdoped::python {

namespace py = pybind11;

void bind_errors();
void bind_arrays(py::module_& module);
void bind_operands(py::module_& module);
void bind_states(py::module_& module);
void bind_tables(py::module_& module);
void bind_figures(py::module_& module);
void bind_random(py::module_& module);
void bind_entries(py::module_& module);
void bind_commands(py::module_& module);

/// Messages quote their input, which need not be UTF-8.
inline py::str to_str(const std::string& text, const char* on_error = "replace") {
  PyObject* decoded = PyUnicode_DecodeUTF8(text.data(), std::ssize(text), on_error);
  if (decoded == nullptr) throw py::error_already_set();
  return py::reinterpret_steal<py::str>(decoded);
}

}  // namespace tdoped::python
