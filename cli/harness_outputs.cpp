#include "harness_outputs.h"

#include <fmt/format.h>

namespace tdoped::cli {

Option profile_option() {
  return {"profile", "paper|quick", "paper", "quick computes a subset of the units"};
}
Option out_option() { return {"out", "DIR", ".", "where results/, plots/ and the cache go"}; }

commands::RunOptions run_options_of(const Arguments& arguments) {
  return {arguments.seed(), arguments.text("profile") == "quick", arguments.text("out")};
}

void put_claims(Output& output, const std::vector<commands::ClaimResult>& results) {
  Json& list = output.json["claims"] = Json::array();
  output.text += fmt::format("{:<31}{:<13}{:>6}{:>13}  {:<10}{}\n", "claim", "verdict", "cases",
                             "worst ratio", "control", "failure rate (95%)");
  std::string notes;
  for (const commands::ClaimResult& result : results) {
    const std::string& id = result.claim->id;
    Json entry{{"id", id},
               {"verdict", result.verdict()},
               {"cases", result.cases},
               {"worst_ratio", result.worst_ratio()},
               {"control_refuted", result.refuted("control")}};
    output.text +=
        fmt::format("{:<31}{:<13}{:>6}{:>13.3g}  {:<10}{}\n", id, result.verdict(), result.cases,
                    result.worst_ratio(), result.refuted("control") ? "refuted" : "SURVIVED",
                    result.failure_rate());
    entry["inequalities"] = Json::array();
    for (const commands::Sharpness& worst : result.inequalities()) {
      entry["inequalities"].push_back({{"what", worst.target.what},
                                       {"form", worst.form},
                                       {"worst_ratio", worst.ratio},
                                       {"replay", result.token(worst)}});
    }
    if (!result.failure_rate().empty()) entry["failure_rate"] = result.failure_rate();
    const auto show = [&](const char* heading, const commands::Counterexample& example) {
      notes += fmt::format("\n{} {}\n  {}\n  tdoped check --replay {}\n", id, heading,
                           example.description, example.token);
      return Json{{"description", example.description}, {"replay", example.token}};
    };
    for (const commands::Counterexample& example : result.against_print()) {
      if (results.size() <= 3)
        entry["printed_form_refuted"].push_back(show("refutes the printed form:", example));
    }
    if (result.failure)
      entry["failure"] = show("FAILED; the smallest instance found:", result.failure.value());
    list.push_back(entry);
  }
  output.text += notes;
}

Output verdicts_output(const commands::Verdicts& result, std::uint64_t seed) {
  Output output = output_of(result);
  output.json["seed"] = seed;
  output.text = fmt::format("seed {}\n\n", seed);
  put_claims(output, result.claims);
  for (const auto& [path, text] : result.failure_files) output.save_later(path, text);
  return output;
}

void put_experiments(Output& output, const std::vector<commands::ExperimentResult>& results) {
  Json& list = output.json["comparisons"] = Json::array();
  for (const commands::ExperimentResult& result : results) {
    output.text += fmt::format("{}: {}\n", result.experiment->id, result.experiment->title);
    const Experiment* experiment = result.experiment;
    output.tables.emplace_back(experiment->id, result.table);
    output.figures.emplace_back(
        experiment->id, [experiment, table = result.table] { return experiment->figure(table); });
    if (!result.finding.empty() && results.size() <= 3) output.text += "  " + result.finding + "\n";
    for (const Comparison& c : result.comparisons) {
      list.push_back({{"what", c.what},
                      {"paper", c.paper},
                      {"computed", c.computed},
                      {"tolerance", c.tolerance},
                      {"agrees", c.agrees()}});
      output.text += fmt::format("  {}: paper {:g}, computed {:.6g}, {}\n", c.what, c.paper,
                                 c.computed, c.agrees() ? "agrees" : "DISAGREES");
    }
  }
}

void put_files(Output& output, const commands::Reproduction& result, const std::string& out) {
  output.json["files"] = result.files;
  if (result.files.empty()) return;
  const auto folder = [&](const char* name) {
    return (std::filesystem::path(out) / name).lexically_normal().string();
  };
  output.text +=
      fmt::format("\nThe tables are in {} and the figures in {}: {} of {} files changed.\n",
                  folder("results/"), folder("plots/"), result.changed_files, result.files.size());
  if (result.files[0].ends_with("README.md"))
    output.text += fmt::format("Start with the report: {}\n", result.files[0]);
}

}  // namespace tdoped::cli
