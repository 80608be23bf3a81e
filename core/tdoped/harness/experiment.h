// All that an experiment's file needs. docs/guide/extending.md walks through one.
#pragma once

#include <cmath>
#include <functional>
#include <map>
#include <source_location>
#include <string>
#include <vector>

#include <fmt/format.h>

#include "tdoped/base/random.h"
#include "tdoped/harness/figure.h"
#include "tdoped/harness/statistics.h"

namespace tdoped {

/// A number in the paper beside ours.
struct Comparison {
  std::string what;
  double paper;
  double computed;
  double tolerance;

  [[nodiscard]] bool agrees() const { return std::abs(computed - paper) <= tolerance; }
};

/// A recomputed cell agrees with a stored one within absolute + relative * the larger.
struct Tolerance {
  double relative = 1e-6;
  double absolute = 1e-6;
};

/// For results of simulated shots. One binary on one processor repeats them exactly; on another,
/// rounding can change a draw, and they then agree only as statistics.
inline constexpr Tolerance kSampled{.relative = 0.6, .absolute = 1e-6};

/// With both ends included.
struct SettingRange {
  double low;
  double high = HUGE_VAL;
};

struct Experiment {
  std::string id;  ///< Letters, digits, '-' and '_'. It names the files.
  std::string title;
  std::string caption;
  bool beyond_paper = false;

  /// The parameters, which `--set` overrides.
  Record settings;
  /// The settings that are lists. Each combination of their items is one independent unit.
  std::vector<std::string> swept;
  /// Shorter lists for the quick profile, which so computes some of the same units.
  Record quick;
  /// Optional: leaves out the combinations for which it is false.
  std::function<bool(const Record& unit)> keep;

  /// The rows of one unit; its parameters are added to each. Draw only from `rng`.
  std::function<std::vector<Record>(const Record& unit, Rng& rng)> run;
  std::function<Figure(const Table&)> figure;
  /// Optional: the paper's numbers, and a sentence for the report.
  std::function<std::vector<Comparison>(const Table&)> compare;
  std::function<std::string(const Table&)> finding;
  Tolerance tolerance;
  /// Optional: a few rows for the top of the report, with their column names as headings.
  std::function<Table(const Table&)> headline;
  /// For functions that are not compiled in: cached results are used only while this is the same.
  std::function<std::string()> revision;
  /// Optional: for the columns that it names, these replace `tolerance`.
  std::map<std::string, Tolerance> column_tolerances;
  /// The settings that are words, each with those that it may be. With none listed, it may be any.
  std::map<std::string, std::vector<std::string>> choices;
  /// Optional: for the settings that it names, a number outside the range is refused.
  std::map<std::string, SettingRange> ranges;
  /// The file that the report links. Registering fills it in.
  std::string source;
};

/// Defining one of these at namespace scope puts the experiment in the registry.
struct RegisterExperiment {
  explicit RegisterExperiment(Experiment experiment,
                              std::source_location where = std::source_location::current());
};

}  // namespace tdoped
