#include "tdoped/harness/running/experiments.h"

#include <algorithm>

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "tdoped/base/errors.h"
#include "tdoped/harness/running/jobs.h"
#include "tdoped/io/text/text.h"

namespace tdoped::detail {
namespace {

Record with_words(const Experiment& experiment, Record settings) {
  for (const auto& entry : experiment.choices)
    settings.set(entry.first, Value::word(settings.text(entry.first)));
  return settings;
}

Record settings_of(const Experiment& experiment, const RunOptions& options) {
  Record settings =
      options.quick ? experiment.settings.with(experiment.quick) : experiment.settings;
  for (const auto& [name, value] : options.overrides.entries()) {
    if (settings.has(name)) settings.set(name, value);
  }
  return with_words(experiment, settings);
}

void require_allowed(const Experiment& experiment, const Record& unit) {
  for (const auto& [name, choices] : experiment.choices) {
    if (choices.empty() || std::ranges::find(choices, unit.text(name)) != choices.end()) continue;
    throw InputError(fmt::format("'{}' is {}; it must be one of {}", name, excerpt(unit.text(name)),
                                 fmt::join(choices, ", ")));
  }
  for (const auto& [name, range] : experiment.ranges) {
    if (unit.number(name) >= range.low && unit.number(name) <= range.high) continue;
    throw InputError(fmt::format("'{}' is {}; it must be in [{}, {}]", name, unit.text(name),
                                 range.low, range.high));
  }
}

std::vector<Record> units_of(const Experiment& experiment, const Record& settings) {
  std::vector<Record> units;
  for (const Record& unit : sweep(settings, experiment.swept)) {
    naming(experiment.id, [&] { require_allowed(experiment, unit); });
    Record spelled = with_words(experiment, unit);
    if (!experiment.keep || experiment.keep(spelled)) units.push_back(std::move(spelled));
  }
  if (units.empty()) {
    throw InputError(fmt::format("{}: it leaves out every combination of {}", experiment.id,
                                 settings.to_string()));
  }
  return units;
}

void require_known_overrides(const std::vector<const Experiment*>& experiments,
                             const Record& overrides) {
  Record known;
  for (const Experiment* experiment : experiments) known = known.with(experiment->settings);
  std::string names;
  for (const auto& entry : known.entries()) names += " " + entry.first;
  for (const auto& entry : overrides.entries()) {
    if (known.has(entry.first)) continue;
    throw InputError(
        fmt::format("--set: there is no setting {}; there are:{}", excerpt(entry.first), names));
  }
}

Job unit_job(const Experiment& experiment, const Record& unit, std::uint64_t seed) {
  const std::string name = experiment.id + " " + unit.to_string();
  std::string key = fmt::format("unit {} {}", name, seed);
  for (const auto& entry : unit.entries()) key += " " + entry.second.given();  // `run` sees these.
  return {key,
          [&experiment, unit, name, seed] {
            Rng rng(derive_seed(seed, name));
            Table table{naming(name, [&] { return experiment.run(unit, rng); })};
            for (Record& row : table.rows) row = unit.with(row);
            return table;
          },
          experiment.revision};
}

}  // namespace

std::vector<ExperimentResult> run_experiments(const std::vector<const Experiment*>& experiments,
                                              const RunOptions& options) {
  require_known_overrides(experiments, options.overrides);
  std::vector<ExperimentResult> results;
  std::vector<Job> jobs;
  std::vector<std::size_t> owners;
  for (const Experiment* experiment : experiments) {
    results.push_back({experiment, settings_of(*experiment, options)});
    results.back().units = units_of(*experiment, results.back().settings);
    for (const Record& unit : results.back().units) {
      jobs.push_back(unit_job(*experiment, unit, options.seed));
      owners.push_back(results.size() - 1);
    }
  }
  const std::vector<JobResult> done = run_jobs(jobs, options.cache, "experiments");
  for (std::size_t i = 0; i < done.size(); ++i) {
    ExperimentResult& owner = results[owners[i]];
    owner.table.rows.insert(owner.table.rows.end(), done[i].table.rows.begin(),
                            done[i].table.rows.end());
    owner.cpu_seconds += done[i].seconds;
  }
  for (ExperimentResult& result : results) {
    if (result.experiment->compare) result.comparisons = result.experiment->compare(result.table);
    if (result.experiment->finding) result.finding = result.experiment->finding(result.table);
  }
  return results;
}

std::string first_difference(const Table& stored, const Table& computed,
                             const Experiment& experiment) {
  if (stored.rows.size() != computed.rows.size()) {
    return fmt::format("{} rows are stored and {} computed", stored.rows.size(),
                       computed.rows.size());
  }
  for (std::size_t i = 0; i < stored.rows.size(); ++i) {
    const Record columns = stored.rows[i].with(computed.rows[i]);
    for (const auto& [name, any] : columns.entries()) {
      const Value was = stored.rows[i].has(name) ? stored.rows[i].at(name) : "";
      const Value is = computed.rows[i].has(name) ? computed.rows[i].at(name) : "";
      const auto own = experiment.column_tolerances.find(name);
      const Tolerance tolerance =
          own == experiment.column_tolerances.end() ? experiment.tolerance : own->second;
      const double larger = std::max(std::abs(was.number()), std::abs(is.number()));
      if (was == is ||
          std::abs(was.number() - is.number()) <= tolerance.absolute + tolerance.relative * larger)
        continue;
      return fmt::format("row {}, column {}: '{}' is stored and '{}' computed", i + 1, name,
                         was.text(), is.text());
    }
  }
  return "";
}

}  // namespace tdoped::detail
