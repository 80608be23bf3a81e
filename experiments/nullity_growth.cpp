#include "paper_models.h"

namespace tdoped {
namespace {

std::vector<Record> run(const Record& unit, Rng& rng) {
  const double time = unit.number(unit.text("model") + "_time");
  return nullity_rows(
      model_of(unit, rng),
      {.times = time_grid(time, 0.05), .tolerance = unit.number("tolerance"), .occupations = false},
      0.05);
}

Figure figure(const Table& table) {
  return {{"(a) Nullity",
           {"Evolution time T"},
           {"Approximate Gaussian nullity"},
           series_by_model(table, "time", "nullity", Style::kLine)},
          {"(b) Four modes",
           {"Evolution time T"},
           {"Truncation error at t = 4"},
           series_by_model(table, "time", "error_t4", Style::kLine)}};
}

const RegisterExperiment registration({
    .id = "nullity-growth",
    .title = "Approximate nullity at 1000 modes",
    .caption = "The least t whose truncation error is at most 0.05, and the truncation error "
               "at t = 4, from the compressed engine.",
    .beyond_paper = true,
    .settings = {{"model", "tfim,expander"},
                 {"modes", 1000},
                 {"tfim_time", 4.5},
                 {"expander_time", 0.8},
                 {"tolerance", 0.01}},
    .swept = {"model"},
    .quick = {{"model", "tfim"}},
    .run = run,
    .figure = figure,
});

}  // namespace
}  // namespace tdoped
