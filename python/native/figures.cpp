#include "long_call.h"
#include "records.h"

namespace tdoped::python {
namespace {

using Numbers = std::vector<double>;

py::tuple axis_tuple(const Axis& axis) {
  return py::make_tuple(to_str(axis.label), axis.log, axis.min, axis.max);
}

Axis to_axis(const py::handle& parts) {
  using Limit = std::optional<double>;
  const auto [label, log, min, max] = parts.cast<std::tuple<std::string, bool, Limit, Limit>>();
  return {label, log, min, max};
}

Series to_series(const py::handle& parts) {
  const auto [x, y, name, style, colour, low, high] =
      parts.cast<std::tuple<Numbers, Numbers, std::string, int, int, Numbers, Numbers>>();
  return {name, x, y, static_cast<Style>(style), colour, low, high};
}

Box to_box(const py::handle& parts) {
  return std::make_from_tuple<Box>(
      parts.cast<std::tuple<double, double, double, double, int, std::string>>());
}

}  // namespace

py::object to_tuple(const Series& series) {
  return py::make_tuple(series.x, series.y, to_str(series.name), static_cast<int>(series.style),
                        series.colour, series.low, series.high);
}

py::object to_panels(const Figure& figure) {
  py::list panels;
  for (const Panel& panel : figure) {
    py::list all_series;
    for (const Series& series : panel.series) all_series.append(to_tuple(series));
    py::list boxes;
    for (const Box& box : panel.boxes)
      boxes.append(py::make_tuple(box.left, box.bottom, box.right, box.top, box.colour, box.text));
    panels.append(py::make_tuple(axis_tuple(panel.x), axis_tuple(panel.y), all_series,
                                 to_str(panel.title), boxes, panel.rows));
  }
  return panels;
}

Figure to_figure(const py::handle& panels) {
  Figure figure;
  for (const py::handle& item : panels) {
    const auto parts = item.cast<py::tuple>();
    Panel& panel = figure.emplace_back(
        Panel{parts[3].cast<std::string>(), to_axis(parts[0]), to_axis(parts[1])});
    for (const py::handle& series : parts[2]) panel.series.push_back(to_series(series));
    for (const py::handle& box : parts[4]) panel.boxes.push_back(to_box(box));
    panel.rows = parts[5].cast<std::vector<std::string>>();
  }
  return figure;
}

void bind_figures(py::module_& module) {
  module.def("render", [](const py::list& panels, const std::string& extension) {
    const Figure figure = to_figure(panels);
    return py::bytes(long_call([&] { return render_figure(figure, extension); }));
  });
}

}  // namespace tdoped::python
