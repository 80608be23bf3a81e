// `run` and `reproduce`.
#include <algorithm>

#include <fmt/format.h>

#include "tdoped/api/detail/call.h"
#include "tdoped/api/detail/verdicts.h"
#include "tdoped/harness/output/folder.h"
#include "tdoped/harness/registry.h"
#include "tdoped/harness/running/cluster.h"

namespace tdoped::api {
namespace {

constexpr int kPaperCases = 60;
constexpr int kQuickCases = 10;

/// If they are to agree with the paper and one does not, that is a failure.
Reproduction runs_of(const std::vector<detail::ExperimentResult>& experiments, bool must_agree) {
  Reproduction result;
  for (const detail::ExperimentResult& run : experiments) {
    result.experiments.push_back({run.experiment, run.table, run.comparisons, run.finding});
    if (must_agree && !std::ranges::all_of(run.comparisons, &Comparison::agrees))
      result.status = Status::kFailed;
  }
  return result;
}

/// Draws the folder's figures, and lists its files.
void finish(detail::OutputFolder& folder, Reproduction& result) {
  try {
    folder.draw_figures();
  } catch (const InputError& error) {
    result.warnings.push_back(
        fmt::format("{}. The tables are written, and a second run reuses them", error.what()));
    result.status = Status::kBadInput;
  }
  if (const std::string line = folder.left_undrawn(); !line.empty())
    result.warnings.push_back(line);
  result.files = folder.files();
  result.changed_files = folder.changed();
}

Reproduction compute_run(const RunOptions& options, Call& call) {
  detail::RunOptions runner{*options.common.seed, *options.profile == Profile::kQuick};
  for (const std::string& setting : *options.set) {
    const std::size_t equals = setting.find('=');
    if (equals == std::string::npos)
      throw InputError("--set is '" + setting + "'; it must be KEY=VALUE");
    runner.overrides.set(setting.substr(0, equals), setting.substr(equals + 1));
  }
  const std::vector<const Experiment*> experiments = detail::find_experiments(call.ids());
  detail::OutputFolder folder(*options.out, runner.seed);
  runner.cache = folder.cache();
  const std::vector<detail::ExperimentResult> runs = detail::run_experiments(experiments, runner);
  folder.add(runs);
  // Other settings need not give the paper's numbers.
  Reproduction result = runs_of(runs, runner.overrides.entries().empty());
  finish(folder, result);
  return result;
}

Reproduction compute_reproduce(const ReproduceOptions& options, Call&) {
  const Path out = *options.out;
  const bool verify = *options.verify;
  const Path stored = exists(out / "results/claims.csv") ? out : ".";
  if (verify)
    Table::read(stored / "results/claims.csv");  // Fails before the work if there is none.

  detail::RunOptions runner{*options.common.seed, *options.profile == Profile::kQuick};
  std::optional<detail::OutputFolder> folder;
  if (!verify || stored != out) folder.emplace(out, runner.seed);
  if (!verify) runner.cache = folder.value().cache();
  const auto runs = detail::run_experiments(detail::find_experiments(), runner);
  const auto claims = detail::check_claims(detail::find_claims(),
                                           {.seed = runner.seed,
                                            .cases = runner.quick ? kQuickCases : kPaperCases,
                                            .cache = runner.cache,
                                            .kept = out});
  Reproduction result = runs_of(runs, true);
  if (verify && detail::Cluster::rank() == 0) {
    result.warnings = detail::differences_from_stored(stored, runs, claims);
    result.verified = result.warnings.empty();
    if (!result.warnings.empty()) result.status = Status::kFailed;
  }
  result.claims = verdicts_of(claims, result);
  if (folder) {
    folder->report(runs, claims, runner, result.warnings);
    folder->add(runs);
    folder->add(claims);
    finish(*folder, result);
  }
  return result;
}

void put_experiments(const std::vector<ExperimentRun>& results, Report& report) {
  Json& list = report.keys["comparisons"] = Json::array();
  for (const ExperimentRun& result : results) {
    report.text += fmt::format("{}: {}\n", result.experiment->id, result.experiment->title);
    const Experiment* experiment = result.experiment;
    report.tables.emplace_back(experiment->id, result.table);
    report.figures.emplace_back(
        experiment->id, [experiment, table = result.table] { return experiment->figure(table); });
    if (!result.finding.empty() && results.size() <= 3) report.text += "  " + result.finding + "\n";
    for (const Comparison& c : result.comparisons) {
      list.push_back({{"what", c.what},
                      {"paper", c.paper},
                      {"computed", c.computed},
                      {"tolerance", c.tolerance},
                      {"agrees", c.agrees()}});
      report.text += fmt::format("  {}: paper {:g}, computed {:.6g}, {}\n", c.what, c.paper,
                                 c.computed, c.agrees() ? "agrees" : "DISAGREES");
    }
  }
}

void put_files(const Reproduction& result, const Path& out, Report& report) {
  report.keys["files"] = result.files;
  if (result.files.empty()) return;
  const auto folder = [&](const char* name) { return (out / name).lexically_normal().string(); };
  const bool has_figures = result.files.back().starts_with(folder("plots/"));
  report.text +=
      fmt::format("\nThe tables are in {}{}: {} of {} files changed.\n", folder("results/"),
                  has_figures ? " and the figures in " + folder("plots/") : "",
                  result.changed_files, result.files.size());
  if (result.files[0].ends_with("README.md"))
    report.text += fmt::format("Start with the report: {}, or {} in a browser.\n", result.files[0],
                               result.files[1]);
}

void report_run(const Reproduction& result, const RunOptions& options, const Call&,
                Report& report) {
  put_experiments(result.experiments, report);
  put_files(result, *options.out, report);
}

void report_reproduce(const Reproduction& result, const ReproduceOptions& options, const Call&,
                      Report& report) {
  put_experiments(result.experiments, report);
  report.text += "\n";
  put_verdicts(result.claims, report);
  if (result.verified) report.put("verified", *result.verified);
  put_files(result, *options.out, report);
}

const Definition kRunCommand{
    {.name = "run",
     .operands = "ID...",
     .summary = "Run experiments",
     .details =
         "Writes DIR/results/ID.csv with its provenance, and DIR/plots/ID as .svg, .pdf and .png.",
     .example = "tdoped run fig3 --set modes=12 --out mine",
     .shares_work = true},
    compute_run,
    report_run};

const Definition kReproduceCommand{
    {.name = "reproduce",
     .summary = "Compute every figure and every verdict",
     .details = "Writes DIR/results, with the report as index.html and README.md,\n"
                "and DIR/plots. A killed run resumes.",
     .example = "tdoped reproduce --profile quick --out quick",
     .shares_work = true},
    compute_reproduce,
    report_reproduce};

}  // namespace

Reproduction run(const std::vector<std::string>& ids, const RunOptions& options) {
  return kRunCommand({ids.begin(), ids.end()}, options);
}

Reproduction reproduce(const ReproduceOptions& options) { return kReproduceCommand({}, options); }

Command run_command() { return kRunCommand.command(); }
Command reproduce_command() { return kReproduceCommand.command(); }

}  // namespace tdoped::api
