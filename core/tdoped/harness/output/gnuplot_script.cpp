#include "tdoped/harness/output/gnuplot_script.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <string>
#include <utility>
#include <vector>

#include <fmt/format.h>
#include <gnuplot-iostream.h>

#include "tdoped/base/errors.h"
#include "tdoped/io/text/text.h"

namespace tdoped::detail {
namespace {

/// Okabe and Ito's colours, which stay apart under colour blindness, and a grey.
constexpr std::array kPalette{"#0072B2", "#D55E00", "#009E73", "#CC79A7",
                              "#E69F00", "#56B4E9", "#000000", "#666666"};
constexpr std::array kMarks{7, 5, 9, 13, 11, 6, 4, 8, 2, 1, 12};

// In pixels of the SVG.
constexpr double kCellWidth = 480;
constexpr double kPlotHeight = 270;
constexpr double kLeftMargin = 84;
constexpr double kRightMargin = 26;
constexpr double kLetterWidth = 8.4;
constexpr double kLabelWidth = 42;
constexpr double kTitleHeight = 38;
constexpr double kAxisHeight = 58;
constexpr double kLegendRow = 18;
constexpr double kLabelledRow = 16;

/// In single quotes gnuplot runs nothing and expands nothing. It copies bytes, "&#x" and "]]>" into
/// an SVG as they are, so those two are broken by a space of no width.
std::string quoted(const std::string& text) {
  std::string result = "'";
  for (const char letter : valid_utf8(text)) {
    if ((letter == '#' && result.ends_with('&')) || (letter == '>' && result.ends_with("]]")))
      result += "\u200B";
    result += letter == '\''
                  ? "’"
                  : std::string(1, static_cast<unsigned char>(letter) < ' ' ? ' ' : letter);
  }
  return result + "'";
}

std::string terminal(const std::string& extension, double width, double height) {
  if (extension == ".svg") {
    return fmt::format("svg size {},{} font 'DejaVu Sans,12' background 'white'", width, height);
  }
  if (extension == ".pdf") {
    return fmt::format(
        "pdfcairo size {}in,{}in font 'DejaVu Sans,12' fontscale 0.5 linewidth 1.4 pointscale 0.9",
        width / 108, height / 108);
  }
  if (extension == ".png") {
    return fmt::format(
        "pngcairo size {},{} font 'DejaVu Sans,9' fontscale 2 linewidth 2 pointscale 2", 2 * width,
        2 * height);
  }
  throw InputError("a figure is saved as .svg, .pdf or .png");
}

int legend_rows(const Panel& panel) {
  int entries = 0;
  std::size_t longest = 0;
  for (const Series& series : panel.series) {
    entries += series.name.empty() ? 0 : 1;
    longest = std::max(longest, series.name.size());
  }
  return longest <= 20 ? (entries + 1) / 2 : entries;
}

bool can_draw(double value, const Axis& axis) {
  return std::isfinite(value) && (!axis.log || value > 0);
}

using Columns = std::vector<std::vector<double>>;

/// The columns x and y of the points that the axes can show.
Columns points_of(const Series& series, const Panel& panel) {
  Columns columns(2);
  for (std::size_t i = 0; i < std::min(series.x.size(), series.y.size()); ++i) {
    if (!can_draw(series.x[i], panel.x) || !can_draw(series.y[i], panel.y)) continue;
    columns[0].push_back(series.x[i]);
    columns[1].push_back(series.y[i]);
  }
  return columns;
}

/// The columns x, low and high. An edge may lie off every scale, as 0 does on a logarithmic one.
Columns band_of(const Series& series, const Panel& panel) {
  Columns columns(3);
  for (std::size_t i = 0; i < std::min(series.x.size(), series.y.size()); ++i) {
    const auto edge = [&](const std::vector<double>& band) {
      return i < band.size() && !std::isnan(band[i]) ? band[i] : series.y[i];
    };
    const double low = edge(series.low);
    const double high = edge(series.high);
    if (!can_draw(series.x[i], panel.x) || std::isnan(low) || std::isnan(high)) continue;
    if (low == high && !can_draw(low, panel.y)) continue;
    columns[0].push_back(series.x[i]);
    columns[1].push_back(low);
    columns[2].push_back(high);
  }
  return columns;
}

std::string superscript(int number) {
  constexpr std::array kDigits{"⁰", "¹", "²", "³", "⁴", "⁵", "⁶", "⁷", "⁸", "⁹"};
  std::string text;
  for (const char digit : std::to_string(number)) text += digit == '-' ? "⁻" : kDigits[digit - '0'];
  return text;
}

/// The ends of an axis, and the commands that draw it.
struct Scale {
  double low = 0;
  double high = 0;
  std::string commands;
  double widest_tic = 0;  ///< In pixels, where labels are long.
};

struct Tic {
  std::string label;
  double value;
};

/// Decades, thinned out if many, and with 2 and 5 between them if few.
std::vector<Tic> logarithmic_tics(double low, double high) {
  const double decades = std::log10(high / low);
  const int stride = 1 + static_cast<int>(decades / 8);
  std::vector<Tic> tics;
  for (int power = static_cast<int>(std::floor(std::log10(low) / stride)) * stride;
       power <= std::log10(high); power += stride) {
    for (const int digit : {1, 2, 5}) {
      if (digit > 1 && decades > 2.2) break;
      const double value = digit * std::pow(10.0, power);
      if (value < low * (1 - 1e-12) || value > high * (1 + 1e-12)) continue;
      const std::string exponential =
          (digit > 1 ? fmt::format("{}×10", digit) : "10") + superscript(power);
      const bool plain = low >= 5e-4 && high <= 5e4;
      tics.push_back({plain ? fmt::format("{:g}", value) : exponential, value});
    }
  }
  return tics;
}

/// Multiples of 1, 2 or 5 times a power of ten, with the digits that tell them apart.
std::vector<Tic> even_tics(double low, double high, int most) {
  const double least_step = (high - low) / most;
  const double power = std::floor(std::log10(least_step));
  const double unit = std::pow(10, power);
  double step = 10 * unit;
  for (const int digit : {5, 2}) step = least_step <= digit * unit ? digit * unit : step;
  const double size = std::max(std::abs(low), std::abs(high));
  const int digits = std::max(6, static_cast<int>(std::floor(std::log10(size)) - power) + 1);
  std::vector<Tic> tics;
  for (int i = 0; i <= most; ++i) {
    const double value = (std::ceil(low / step) + i) * step;
    if (value <= high) tics.push_back({fmt::format("{:.{}g}", value, digits), value});
  }
  return tics;
}

/// Those that are given, or else around the data that the axis can show.
std::pair<double, double> ends_of(const Axis& axis, std::vector<double> data) {
  // A band that leaves the scale gets room to be seen doing so.
  const bool sinks =
      std::ranges::any_of(data, [&](double v) { return v <= 0 && !can_draw(v, axis); });
  const bool rises = std::ranges::find(data, HUGE_VAL) != data.end();
  std::erase_if(data, [&](double value) { return !can_draw(value, axis); });
  double low = data.empty() ? 1 : *std::min_element(data.begin(), data.end());
  double high = data.empty() ? 1 : *std::max_element(data.begin(), data.end());
  // A margin keeps marks off the frame.
  const double span = axis.log ? std::log10(high / low) : high - low;
  const double size = axis.log ? 1 : std::abs(high);
  const double margin = span > 1e-12 * size ? 0.04 * span : std::max(0.5, 1e-6 * size);
  const double below = margin + (sinks ? span / 4 : 0);
  const double above = margin + (rises ? span / 4 : 0);
  low = axis.min.value_or(axis.log ? low / std::pow(10, below) : low - below);
  high = axis.max.value_or(axis.log ? high * std::pow(10, above) : high + above);
  if (low == high || !std::isfinite(high - low) ||
      (axis.log && !(low > 0 && high > low && std::isfinite(high / low)))) {
    throw InputError(fmt::format("the {}axis '{}' cannot run from {:g} to {:g}",
                                 axis.log ? "logarithmic " : "", axis.label, low, high));
  }
  return {low, high};
}

/// Whether they are whole numbers, and not all the same.
bool are_counts(std::vector<double> data) {
  std::erase_if(data, [](double x) { return !std::isfinite(x); });
  return std::ranges::all_of(data, [](double x) { return x == std::floor(x); }) &&
         std::ranges::any_of(data, [&](double x) { return x != data[0]; });
}

Scale scale_of(char name, const Axis& axis, const std::vector<double>& data) {
  const auto [low, high] = ends_of(axis, data);
  // Where the ends share their first digits, so do all labels, and %g has too few.
  const bool narrow = std::abs(high - low) < 1e-3 * std::abs(high);
  const int digits = narrow ? 16 : 6;
  Scale scale{
      low, high,
      fmt::format("unset logscale {0}\nset {0}range [{1:.{3}e}:{2:.{3}e}]\nset {0}label {4}\n",
                  name, low, high, digits, quoted(axis.label))};
  if (axis.log) scale.commands += fmt::format("set logscale {}\n", name);
  if (axis.label.empty()) {
    scale.commands += fmt::format("unset {}tics\n", name);
    return scale;
  }
  if (!axis.log && !narrow) {
    const bool counts = high - low < 8 && are_counts(data);
    scale.commands += fmt::format("set {0}tics {1} nomirror\nset format {0} '%g'\n", name,
                                  counts ? "1" : "autofreq");
    return scale;
  }
  std::vector<Tic> tics = narrow ? std::vector<Tic>() : logarithmic_tics(low, high);
  if (tics.size() < 2) {
    tics = even_tics(std::min(low, high), std::max(low, high), 6);
    for (const Tic& tic : tics) {
      scale.widest_tic =
          std::max(scale.widest_tic, kLetterWidth * static_cast<double>(tic.label.size()));
    }
    // Side by side, long labels have room only at the ends.
    if (name == 'x' && tics.size() > 2 && scale.widest_tic * 7 > kCellWidth - kLeftMargin)
      tics = {tics.front(), tics.back()};
  }
  std::string list;
  for (const Tic& tic : tics)
    list += fmt::format("{}'{}' {:.{}e}", list.empty() ? "" : ", ", tic.label, tic.value, digits);
  scale.commands += fmt::format("set {}tics ({}) nomirror\n", name, list);
  return scale;
}

Scale scale_of_rows(const std::vector<std::string>& rows) {
  std::string tics;
  for (std::size_t i = 0; i < rows.size(); ++i)
    tics += fmt::format("{}{} {}", i == 0 ? "" : ", ", quoted(rows[i]), i);
  return {-1, static_cast<double>(rows.size()),
          fmt::format("set yrange [{}:-1]\nset ytics ({}) nomirror\n", rows.size(), tics)};
}

std::string style_of(const Series& series, std::size_t colour) {
  const char* kind = "lines linewidth 1.8";
  if (series.style == Style::kLinePoints) kind = "linespoints linewidth 1.8";
  if (series.style == Style::kPoints) kind = "points";
  if (series.style == Style::kDashed) kind = "lines linewidth 1.5 dashtype (8,6)";
  if (series.style == Style::kDotted) kind = "lines linewidth 1.8 dashtype (2,5)";
  const bool marked = series.style == Style::kPoints || series.style == Style::kLinePoints;
  return fmt::format(
      "with {} linecolor rgb '{}' {}", kind, kPalette[colour % kPalette.size()],
      marked ? fmt::format("pointtype {} pointsize 0.7", kMarks[colour % kMarks.size()]) : "");
}

void draw_boxes(gnuplotio::Gnuplot& out, const Panel& panel) {
  out << "unset object\nunset label\n";
  for (const Box& box : panel.boxes) {
    out << fmt::format(
               "set object rect from {},{} to {},{} front fillcolor rgb '{}' fillstyle solid 0.45 "
               "border rgb 'black' linewidth 0.6\n",
               box.left, box.bottom, box.right, box.top, kPalette[box.colour % kPalette.size()])
        << fmt::format("set label {} at {},{} center front\n", quoted(box.text),
                       (box.left + box.right) / 2, (box.bottom + box.top) / 2);
  }
}

/// In the cell that starts at `left`, in a picture of that `width`.
void draw_panel(gnuplotio::Gnuplot& out, const Panel& panel, double left, double width) {
  std::vector<std::pair<std::string, Columns>> layers;
  std::vector<double> all_x;
  std::vector<double> all_y;
  for (std::size_t i = 0; i < panel.series.size(); ++i) {
    const Series& series = panel.series[i];
    const std::size_t colour = series.colour < 0 ? i : series.colour;
    if (Columns points = points_of(series, panel); !points[0].empty()) {
      layers.emplace_back(
          fmt::format("1:2 {} title {}", style_of(series, colour), quoted(series.name)),
          std::move(points));
    }
    if (Columns band = band_of(series, panel); band[1] != band[2]) {
      layers.emplace(layers.begin(),
                     fmt::format("1:2:3 with filledcurves fillcolor rgb '{}' fillstyle transparent "
                                 "solid 0.2 noborder notitle",
                                 kPalette[colour % kPalette.size()]),
                     std::move(band));
    }
  }
  for (const auto& [how, columns] : layers) {
    all_x.insert(all_x.end(), columns[0].begin(), columns[0].end());
    for (std::size_t j = 1; j < columns.size(); ++j)
      all_y.insert(all_y.end(), columns[j].begin(), columns[j].end());
  }
  const Scale x = scale_of('x', panel.x, all_x);
  const Scale y = panel.rows.empty() ? scale_of('y', panel.y, all_y) : scale_of_rows(panel.rows);
  // A band that leaves the scale ends at the frame.
  const auto [bottom, top] = std::minmax(y.low, y.high);
  for (auto& [how, columns] : layers) {
    for (std::size_t j = 1; j < columns.size(); ++j) {
      for (double& edge : columns[j]) {
        if (!can_draw(edge, panel.y)) edge = edge > 0 ? top : bottom;
      }
    }
  }
  const bool bare = panel.x.label.empty() && panel.y.label.empty();
  out << fmt::format("set lmargin at screen {}\nset rmargin at screen {}\n",
                     (left + std::max(kLeftMargin, y.widest_tic + kLabelWidth)) / width,
                     (left + kCellWidth - std::max(kRightMargin, x.widest_tic / 2)) / width)
      << "set title " << quoted(panel.title) << " offset 0,-0.4\nset border " << (bare ? 0 : 3)
      << '\n'
      << x.commands << y.commands;
  draw_boxes(out, panel);
  out << "plot NaN notitle";
  for (const auto& layer : layers) out << ", '-' using " << layer.first;
  out << '\n';
  for (const auto& layer : layers) out.send1d_colmajor(layer.second);
}

}  // namespace

void write_gnuplot_script(const Figure& figure, const std::string& extension,
                          const std::filesystem::path& script) {
  if (figure.empty()) throw InputError("the figure has no panel");
  const std::size_t columns = std::min<std::size_t>(2, figure.size());
  const auto labelled = static_cast<double>(figure[0].rows.size());
  const double plot_height = labelled > 0 ? kLabelledRow * (labelled + 1) : kPlotHeight;
  double indent = 0;  // What the labels of the rows need beyond the margin.
  for (const std::string& label : figure[0].rows)
    indent = std::max(indent, kLetterWidth * static_cast<double>(label.size() + 2) - kLeftMargin);
  std::vector<double> tops{0};
  for (std::size_t first = 0; first < figure.size(); first += columns) {
    const int rows = std::max(legend_rows(figure[first]),
                              legend_rows(figure[std::min(first + 1, figure.size() - 1)]));
    tops.push_back(tops.back() + kTitleHeight + plot_height + kAxisHeight + kLegendRow * rows + 10);
  }
  const double width = indent + kCellWidth * static_cast<double>(columns);
  const double height = tops.back();
  const std::string device = terminal(extension, width, height);

  gnuplotio::Gnuplot out(">" + script.string());
  out << "set encoding utf8\nset terminal " << device << " noenhanced\n"
      << "set grid linetype 1 linecolor rgb '#e6e6e6' linewidth 0.6\nset tics out scale 0.6\nset "
         "multiplot\n";
  for (std::size_t i = 0; i < figure.size(); ++i) {
    const double left = indent + kCellWidth * static_cast<double>(i % columns);
    const double top = height - tops[i / columns] - kTitleHeight;
    out << fmt::format("set tmargin at screen {}\nset bmargin at screen {}\n", top / height,
                       (top - plot_height) / height)
        << fmt::format(
               "set key at screen {},{} left top Left reverse vertical samplen 2.5 spacing 1.0 "
               "maxrows {}\n",
               (left + 40) / width, (top - plot_height - kAxisHeight) / height,
               std::max(1, legend_rows(figure[i])));
    draw_panel(out, figure[i], left, width);
  }
  out << "unset multiplot\n" << std::flush;
  if (!out) throw InputError("cannot write the gnuplot script");
}

}  // namespace tdoped::detail
