#include "tdoped/harness/experiment.h"
#include "tdoped/impurity/ground_state.h"
#include "tdoped/impurity/models.h"
#include "tdoped/states/state.h"

namespace tdoped {
namespace {

std::vector<Record> run(const Record& unit, Rng& rng) {
  const GroundState ground = ground_state(anderson_model(unit.integer("modes")), rng);
  const Spectrum spectrum = spectrum_of(correlation_matrix(ground.state));
  std::vector<Record> rows;
  for (int t = 0; spectrum.distance_upper(t) > 1e-6; ++t)
    rows.push_back({{"energy", ground.energy}, {"t", t}, {"error", spectrum.distance_upper(t)}});
  return rows;
}

Figure figure(const Table& table) {
  Panel panel{.x = {"Nullity t"}, .y = {"Truncation error", true}};
  for (const Value& modes : table.distinct("modes"))
    panel.series.push_back(
        series("n = " + modes.text(), table.where({{"modes", modes}}), "t", "error"));
  return {panel};
}

std::string finding(const Table& table) {
  const Value modes = quantile(table.column("modes"), 1);
  const Table rows = table.where({{"modes", modes}});
  return fmt::format("At n = {} the error falls tenfold for every {:.1f} modes kept.", modes.text(),
                     -1 / std::log10(fit_base(rows.column("t"), rows.column("error"))));
}

const RegisterExperiment registration({
    .id = "ground-compression",
    .title = "Anderson ground states compress logarithmically",
    .caption = "The truncation error against t. Bravyi and Gosset's t = O(log 1/ε) is a staircase "
               "of even steps here, since the eigenvalues come in fours. Errors under 10⁻⁶ are "
               "left out, since they are square roots of rounding error.",
    .beyond_paper = true,
    .settings = {{"modes", "8,12,16,20"}},
    .swept = {"modes"},
    .quick = {{"modes", "8,12"}},
    .run = run,
    .figure = figure,
    .finding = finding,
});

}  // namespace
}  // namespace tdoped
