#include "tdoped/harness/figure.h"

#include "tdoped/harness/output/gnuplot_script.h"
#include "tdoped/harness/output/tool.h"
#include "tdoped/harness/statistics.h"
#include "tdoped/io/files.h"
#include "tdoped/io/text/text.h"

namespace tdoped {

Series series(std::string name, const Table& table, const std::string& x, const std::string& y,
              Style style, int colour) {
  Series result{.name = std::move(name), .style = style, .colour = colour};
  for (const Value& place : table.distinct(x)) {
    const Table rows = table.where({{x, place}});
    const std::vector<double> values = rows.column(y);
    if (values.empty()) continue;
    const bool has_band = values.size() == 1 && !rows.column(y + "_low").empty();
    result.x.push_back(place.number());
    result.y.push_back(median(values));
    result.low.push_back(quantile(has_band ? rows.column(y + "_low") : values, 0));
    result.high.push_back(quantile(has_band ? rows.column(y + "_high") : values, 1));
  }
  return result;
}

std::string render_figure(const Figure& figure, const std::string& extension) {
  return detail::drawn_by(
      detail::kGnuplot, "--default-settings",
      std::bind_front(detail::write_gnuplot_script, std::cref(figure), extension));
}

void save_figure(const Figure& figure, const std::filesystem::path& path) {
  write_atomically(path,
                   detail::naming(path, [&] { return render_figure(figure, path.extension()); }));
}

}  // namespace tdoped
