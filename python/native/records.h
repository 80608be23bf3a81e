// The harness's records and figures, as plain Python data.
#pragma once

#include "bindings.h"

#include "tdoped/harness/figure.h"

namespace tdoped::python {

/// From a dictionary of floats and strings.
Record to_record(const py::handle& entries);
/// Each value as its text.
py::dict to_dict(const Record& record);

/// The tuples are those of tdoped/_figures.py.
py::object to_tuple(const Series& series);
py::object to_panels(const Figure& figure);
Figure to_figure(const py::handle& panels);

}  // namespace tdoped::python
