#pragma once

#include "long_call.h"

namespace tdoped::python {

/// Calls a function of tdoped/_console.py from any thread, and says whether it returned True.
/// Progress is not worth an error.
template <class... Value>
bool ask_console(const char* function, const Value&... values) noexcept {
  // Inside an experiment or a claim, the harness shows the progress of the whole.
  if (Callback::is_running() || Py_IsInitialized() == 0) return false;
  try {
    const py::gil_scoped_acquire gil;
    return py::module_::import("tdoped._console").attr(function)(values...).is(py::bool_(true));
  } catch (const std::exception&) {
    return false;
  }
}

}  // namespace tdoped::python
