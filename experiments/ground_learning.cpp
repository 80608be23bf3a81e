#include "tdoped/harness/experiment.h"
#include "tdoped/impurity/models.h"
#include "tdoped/impurity/variational_ground.h"
#include "tdoped/learning/learner.h"
#include "tdoped/learning/simulator.h"

namespace tdoped {
namespace {

std::vector<Record> learned_ground_rows(const Record& unit, Rng& rng) {
  const int n = unit.integer("modes");
  const LearningGoal goal{.nullity = unit.integer("nullity")};
  const VariationalGround ground = variational_ground(
      anderson_model(n), {.sector = {.particles = n / 2}, .keep_state = true, .tolerance = 0.02});
  const State state = ground.state.value();
  const auto source = simulated_source(state, rng.bits(), {.sampler = Sampler::kNormalLimit});
  std::vector<Record> rows;
  // Tomography of a large core is slow to simulate, so it gets fewer points.
  for (int power = 8; power <= 12; power += goal.nullity > 6 ? 2 : 1) {
    const double half = std::pow(10, power) / 2;
    const LearnedState learned =
        learn(*source, goal, half, to_shots(half / std::pow(3, goal.nullity)));
    rows.push_back({{"copies", 2 * half},
                    {"distance", trace_distance(state, learned.state)},
                    {"certificate", learned.distance_bound},
                    {"truncation_error", ground.spectrum.distance_upper(goal.nullity)}});
  }
  return rows;
}

Figure learned_ground_figure(const Table& table) {
  Figure panels;
  for (const Value& nullity : table.distinct("nullity")) {
    const Table rows = table.where({{"nullity", nullity}});
    panels.push_back(
        {fmt::format("({:c}) Learned at t = {}", 'a' + static_cast<int>(panels.size()),
                     nullity.text()),
         {"Copies", true},
         {"Trace distance", true, 0.003, 0.3},
         {series("True distance", rows, "copies", "distance"),
          series("Certificate", rows, "copies", "certificate"),
          series("Truncation error", rows, "copies", "truncation_error", Style::kDashed, kGrey)}});
  }
  return panels;
}

std::string learned_ground_finding(const Table& table) {
  const Value nullity = quantile(table.column("nullity"), 1);
  const Table rows = table.where({{"nullity", nullity}});
  return fmt::format("With a core of {} modes, the state of {} is certified to {:.2g}.",
                     nullity.text(), rows.column("modes").front(),
                     quantile(rows.column("certificate"), 0));
}

const RegisterExperiment ground_learning({
    .id = "ground-learning",
    .title = "An Anderson ground state of 100 modes is found, compressed and learned",
    .caption =
        "The compressed engine finds the half-filled state, and truncates it to a core of 8 "
        "modes. Algorithm 1 learns that from simulated copies, with the first round drawn in "
        "the normal limit. The true distance is to the truncated state. The certificate adds "
        "the truncation, and so bounds the distance to the variational state, with "
        "probability 0.95. The dashed line is the paper's bound on what the best core of t "
        "modes loses.",
    .beyond_paper = true,
    .settings = {{"modes", 100}, {"nullity", "4,8"}},
    .swept = {"nullity"},
    .quick = {{"nullity", "4"}},
    .run = learned_ground_rows,
    .figure = learned_ground_figure,
    .finding = learned_ground_finding,
    .tolerance = kSampled,
});

}  // namespace
}  // namespace tdoped
