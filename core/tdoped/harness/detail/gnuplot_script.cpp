#include "tdoped/harness/detail/gnuplot_script.h"

#include <algorithm>
#include <array>
#include <cmath>

#include <fmt/core.h>
#include <gnuplot-iostream.h>

#include "tdoped/base/errors.h"
#include "tdoped/io/detail/utf8.h"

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
constexpr double kTitleHeight = 38;
constexpr double kAxisHeight = 58;
constexpr double kLegendRow = 18;
constexpr double kLabelledRow = 16;
constexpr double kRowLabelWidth = 400;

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

/// The columns x, y, low and high of the points that the axes can show.
std::vector<std::vector<double>> drawable(const Series& series, const Panel& panel) {
  std::vector<std::vector<double>> columns(4);
  for (std::size_t i = 0; i < std::min(series.x.size(), series.y.size()); ++i) {
    const double y = series.y[i];
    if (!can_draw(series.x[i], panel.x) || !can_draw(y, panel.y)) continue;
    const auto edge = [&](const std::vector<double>& band) {
      return i < band.size() && can_draw(band[i], panel.y) ? band[i] : y;
    };
    columns[0].push_back(series.x[i]);
    columns[1].push_back(y);
    columns[2].push_back(edge(series.low));
    columns[3].push_back(edge(series.high));
  }
  return columns;
}

std::string superscript(int number) {
  constexpr std::array kDigits{"⁰", "¹", "²", "³", "⁴", "⁵", "⁶", "⁷", "⁸", "⁹"};
  std::string text;
  for (const char digit : std::to_string(number)) text += digit == '-' ? "⁻" : kDigits[digit - '0'];
  return text;
}

/// Decades, thinned out if many, and with 2 and 5 between them if few.
std::string logarithmic_tics(double low, double high) {
  const double decades = std::log10(high / low);
  const int stride = 1 + static_cast<int>(decades / 8);
  std::string tics;
  for (int power = static_cast<int>(std::floor(std::log10(low) / stride)) * stride;
       power <= std::log10(high); power += stride) {
    for (const int digit : {1, 2, 5}) {
      if (digit > 1 && decades > 2.2) break;
      const double value = digit * std::pow(10.0, power);
      const std::string exponential =
          (digit > 1 ? fmt::format("{}×10", digit) : "10") + superscript(power);
      const bool plain = low >= 5e-4 && high <= 5e4;
      tics += fmt::format("{}'{}' {:e}", tics.empty() ? "" : ", ",
                          plain ? fmt::format("{:g}", value) : exponential, value);
    }
  }
  return tics;
}

std::string axis_commands(char name, const Axis& axis, const std::vector<double>& data) {
  double low = data.empty() ? 1 : *std::min_element(data.begin(), data.end());
  double high = data.empty() ? 1 : *std::max_element(data.begin(), data.end());
  // A margin keeps marks off the frame.
  const double span = axis.log ? std::log10(high / low) : high - low;
  const double margin = span > 1e-12 * std::abs(axis.log ? 1 : high) ? 0.04 * span : 0.5;
  low = axis.min.value_or(axis.log ? low / std::pow(10, margin) : low - margin);
  high = axis.max.value_or(axis.log ? high * std::pow(10, margin) : high + margin);
  if (axis.log && !(low > 0 && high > low && std::isfinite(high / low))) {
    throw InputError(fmt::format("the logarithmic axis '{}' cannot run from {:g} to {:g}",
                                 axis.label, low, high));
  }
  std::string text =
      fmt::format("unset logscale {0}\nset {0}range [{1:e}:{2:e}]\nset {0}label {3}\n", name, low,
                  high, quoted(axis.label));
  if (axis.log) text += fmt::format("set logscale {}\n", name);
  if (axis.label.empty()) return text + fmt::format("unset {}tics\n", name);
  if (!axis.log) {
    const bool counts =
        high - low < 8 && span >= 1 &&
        std::all_of(data.begin(), data.end(), [](double x) { return x == std::floor(x); });
    return text + fmt::format("set {0}tics {1} nomirror\nset format {0} '%g'\n", name,
                              counts ? "1" : "autofreq");
  }

  return text + fmt::format("set {}tics ({}) nomirror\n", name, logarithmic_tics(low, high));
}

std::string row_commands(const std::vector<std::string>& rows) {
  std::string tics;
  for (std::size_t i = 0; i < rows.size(); ++i)
    tics += fmt::format("{}{} {}", i == 0 ? "" : ", ", quoted(rows[i]), i);
  return fmt::format("set yrange [{}:-1]\nset ytics ({}) nomirror\n", rows.size(), tics);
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

void draw_panel(gnuplotio::Gnuplot& out, const Panel& panel) {
  std::vector<std::pair<std::string, std::vector<std::vector<double>>>> layers;
  std::vector<double> all_x;
  std::vector<double> all_y;
  for (std::size_t i = 0; i < panel.series.size(); ++i) {
    const Series& series = panel.series[i];
    const std::vector<std::vector<double>> columns = drawable(series, panel);
    if (columns[0].empty()) continue;
    all_x.insert(all_x.end(), columns[0].begin(), columns[0].end());
    for (int j = 1; j < 4; ++j) all_y.insert(all_y.end(), columns[j].begin(), columns[j].end());
    const std::size_t colour = series.colour < 0 ? i : series.colour;
    layers.emplace_back(
        fmt::format("1:2 {} title {}", style_of(series, colour), quoted(series.name)), columns);
    if (columns[2] == columns[3]) continue;
    layers.emplace(layers.begin(),
                   fmt::format("1:3:4 with filledcurves fillcolor rgb '{}' fillstyle transparent "
                               "solid 0.2 noborder notitle",
                               kPalette[colour % kPalette.size()]),
                   columns);
  }
  const bool bare = panel.x.label.empty() && panel.y.label.empty();
  out << "set title " << quoted(panel.title) << " offset 0,-0.4\nset border " << (bare ? 0 : 3)
      << '\n'
      << axis_commands('x', panel.x, all_x)
      << (panel.rows.empty() ? axis_commands('y', panel.y, all_y) : row_commands(panel.rows));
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
  const double indent = labelled > 0 ? kRowLabelWidth : 0;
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
    out << fmt::format(
               "set lmargin at screen {}\nset rmargin at screen {}\nset tmargin at screen {}\nset "
               "bmargin at screen {}\n",
               (left + kLeftMargin) / width, (left + kCellWidth - kRightMargin) / width,
               top / height, (top - plot_height) / height)
        << fmt::format(
               "set key at screen {},{} left top Left reverse vertical samplen 2.5 spacing 1.0 "
               "maxrows {}\n",
               (left + 40) / width, (top - plot_height - kAxisHeight) / height,
               std::max(1, legend_rows(figure[i])));
    draw_panel(out, figure[i]);
  }
  out << "unset multiplot\n" << std::flush;
  if (!out) throw InputError("cannot write the gnuplot script");
}

}  // namespace tdoped::detail
