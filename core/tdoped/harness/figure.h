// Figures as data. All text is drawn as it is, so write Greek and subscripts in Unicode.
#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <vector>

#include "tdoped/harness/table.h"

namespace tdoped {

enum class Style { kLinePoints, kLine, kPoints, kDashed, kDotted };

struct Series {
  std::string name;  ///< For the legend; empty for none.
  std::vector<double> x;
  std::vector<double> y;
  Style style = Style::kLinePoints;
  /// A place in the Okabe-Ito palette; by default, the place of the series in its panel.
  int colour = -1;
  std::vector<double> low;  ///< With `high`, a shaded band.
  std::vector<double> high;
};

/// The palette's neutral colour, for bounds and guides.
inline constexpr int kGrey = 7;

/// Column y against column x. Where rows share an x, it shows their median and range. Otherwise
/// the columns y_low and y_high, if there, give the band.
Series series(std::string name, const Table& table, const std::string& x, const std::string& y,
              Style style = Style::kLinePoints, int colour = -1);

struct Axis {
  std::string label;  ///< An axis with no label is not drawn.
  bool log = false;
  std::optional<double> min;
  std::optional<double> max;
};

/// A filled rectangle with text at its centre, in the coordinates of the data.
struct Box {
  double left, bottom, right, top;
  int colour = 0;
  std::string text;
};

struct Panel {
  std::string title;
  Axis x;
  Axis y;
  std::vector<Series> series;
  std::vector<Box> boxes;
  /// If given, these label y = 0, 1, ... from the top, and the panel is as tall as they need. It
  /// must be the figure's only one.
  std::vector<std::string> rows;
};

/// Panels, two to a row, each with its legend below it.
using Figure = std::vector<Panel>;

/// The picture that gnuplot draws, for the extension ".svg", ".pdf" or ".png".
std::string render_figure(const Figure& figure, const std::string& extension);

/// The same by the path's extension, written atomically.
void save_figure(const Figure& figure, const std::filesystem::path& path);

}  // namespace tdoped
