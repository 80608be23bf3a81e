#include "tdoped/harness/experiment.h"
#include "tdoped/impurity/models.h"
#include "tdoped/impurity/variational_ground.h"

namespace tdoped {
namespace {

std::vector<Record> nullity_rows(const Record& unit, Rng&) {
  const int n = unit.integer("modes");
  const Spectrum spectrum =
      variational_ground(anderson_model(n), {.sector = {.particles = n / 2}}).spectrum;
  std::vector<Record> rows;
  for (const double tolerance : {0.2, 0.1, 0.05, 0.02, 0.01, 0.005, 0.002, 0.001}) {
    rows.push_back(
        {{"tolerance", tolerance}, {"nullity", spectrum.approximate_nullity(tolerance)}});
  }
  return rows;
}

Figure nullity_figure(const Table& table) {
  Panel by_size{"(a) Against the size", {"Modes n", true}, {"Approximate nullity", false, 0}};
  for (const double tolerance : {0.001, 0.01, 0.1}) {
    by_size.series.push_back(series(fmt::format("ε = {}", tolerance),
                                    table.where({{"tolerance", tolerance}}), "modes", "nullity"));
  }
  Panel by_tolerance{"(b) Against the tolerance", {"Truncation error ε", true}, by_size.y};
  const std::vector<Value> sizes = table.distinct("modes");
  for (Index k = std::ssize(sizes) - 1; k >= 0; k -= 3) {
    by_tolerance.series.push_back(series(
        "n = " + sizes[k].text(), table.where({{"modes", sizes[k]}}), "tolerance", "nullity"));
  }
  return {by_size, by_tolerance};
}

std::string nullity_finding(const Table& table) {
  const Value modes = quantile(table.column("modes"), 1);
  const auto nullity = [&](double tolerance) {
    return table.where({{"modes", modes}, {"tolerance", tolerance}}).column("nullity").front();
  };
  return fmt::format(
      "Of {} modes, a core of {} is within 0.1 of the state, and one of {} within 0.001.",
      modes.text(), nullity(0.1), nullity(0.001));
}

const RegisterExperiment ground_nullity({
    .id = "ground-nullity",
    .title = "A few modes hold the Anderson ground state at any size",
    .caption = "The approximate nullity of the half-filled Anderson chain, from the compressed "
               "engine. It grows about as log n, since a longer chain has levels nearer the Fermi "
               "energy, and as log(1/ε). The states are variational, with energies converged to "
               "about 10⁻⁹.",
    .beyond_paper = true,
    .settings = {{"modes", "8,12,20,32,60,100,200,500,1000,2000"}},
    .swept = {"modes"},
    .quick = {{"modes", "8,12,20,32"}},
    .run = nullity_rows,
    .figure = nullity_figure,
    .finding = nullity_finding,
    // Rounding picks other determinants, which can move a truncation error across a tolerance.
    .tolerance = {.absolute = 1},
});

}  // namespace
}  // namespace tdoped
