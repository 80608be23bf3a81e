#include "tdoped/harness/detail/report.h"

#include <fmt/format.h>

#include "tdoped/harness/detail/sharpness_report.h"

namespace tdoped::detail {
namespace {

std::string markdown(const Table& table) {
  if (table.rows.empty()) return "";
  std::string header = "|";
  std::string rule = "|";
  for (const auto& entry : table.rows[0].entries()) {
    header += " " + literal(entry.first) + " |";
    rule += " --- |";
  }
  std::string text = header + "\n" + rule + "\n";
  for (const Record& row : table.rows) {
    for (const auto& entry : table.rows[0].entries())
      text += "| " + (row.has(entry.first) ? literal(row.text(entry.first)) : "") + " ";
    text += "|\n";
  }
  return text;
}

std::string opening(const std::vector<ExperimentResult>& experiments,
                    const std::vector<ClaimResult>& claims) {
  std::string text;
  if (!claims.empty()) {
    text =
        "\nRandom trials and searches are evidence, not proof. Numbers in brackets are the "
        "paper's.\n\n" +
        sharpness_summary(claims);
  }
  for (const ExperimentResult& result : experiments) {
    const Experiment& experiment = *result.experiment;
    if (!experiment.headline) continue;
    text += fmt::format("\n**{}** (`{}`)\n\n{}", literal(experiment.title), experiment.id,
                        markdown(experiment.headline(result.table)));
  }
  return claims.empty() ? text : text + "\n![Sharpness](../plots/claims.png)\n";
}

std::string comparison_section(const std::vector<ExperimentResult>& experiments) {
  std::string rows;
  for (const ExperimentResult& result : experiments) {
    for (const Comparison& c : result.comparisons) {
      rows += fmt::format("| {} | {:g} | {:.6g} | {:g} | {} |\n", literal(c.what), c.paper,
                          c.computed, c.tolerance, c.agrees() ? "yes" : "**no**");
    }
  }
  if (rows.empty()) return "";
  return "\n## The paper's numbers\n\n| Quantity | Paper | Computed | Tolerance | Agrees |\n"
         "| --- | --- | --- | --- | --- |\n" +
         rows;
}

std::string verdict_section(const std::vector<ClaimResult>& claims) {
  std::string text =
      "\n## Verdicts\n\n"
      "The control is a false neighbour of the claim, which must be refuted. For a statement of "
      "probability, the failure rate is over all random cases, with its exact 95% interval, "
      "against "
      "the mean δ.\n\n"
      "| Claim | Statements | Verdict | Failure rate | Control | Random cases |\n"
      "| --- | --- | --- | --- | --- | --- |\n";
  for (const ClaimResult& result : claims) {
    const Claim& claim = *result.claim;
    text += fmt::format(
        "| [{0}](#{0}) | {1} | {2} | {3} | {4} | [{5}](../plots/claims/{0}.svg) |\n", claim.id,
        claim.paper.empty() ? "none" : fmt::format("{}", fmt::join(claim.paper, ", ")),
        result.verdict() == "holds" ? "holds" : "**" + result.verdict() + "**",
        result.failure_rate(), result.refuted("control") ? "refuted" : "**survived**",
        result.cases);
  }
  return text +
         "\n## Sharpness\n\n"
         "The ratio is measured over bound, so near 1 the bound is tight. For a probability it is "
         "a "
         "lower confidence bound on the error's 1 − δ quantile, over ε. An identity holds to 1e-9. "
         "Cases are counted only where they are not vacuous. The draws of each instance are in the "
         "`instance` column of `worst/CLAIM.csv`, and `tdoped check --replay CLAIM:INSTANCE` runs "
         "it.\n\n" +
         sharpness_table(claims);
}

std::string figure_section(const std::vector<ExperimentResult>& experiments, bool beyond_paper) {
  std::string text;
  for (const ExperimentResult& result : experiments) {
    const Experiment& experiment = *result.experiment;
    if (experiment.beyond_paper != beyond_paper) continue;
    text += fmt::format(
        "\n### {0}: {1}\n\n![{0}](../plots/{0}.png)\n\n{2} [Table]({0}.csv), "
        "[provenance]({0}.json).\n",
        experiment.id, literal(experiment.title), literal(experiment.caption));
    if (!result.finding.empty()) text += "\n**Finding.** " + literal(result.finding) + "\n";
  }
  if (text.empty()) return "";
  return (beyond_paper ? "\n## Beyond the paper\n" : "\n## The paper's figures and theorems\n") +
         text;
}

std::string statement_section(const std::vector<ClaimResult>& claims) {
  std::string text = "\n## What each claim checks\n";
  const auto item = [&](const char* label, const std::string& content) {
    if (!content.empty()) text += fmt::format("- {}: {}\n", label, content);
  };
  const auto shown = [](const Counterexample& example) {
    return fmt::format("{}. `tdoped check --replay {}`", literal(example.description),
                       example.token);
  };
  for (const ClaimResult& result : claims) {
    const Claim& claim = *result.claim;
    text += fmt::format("\n### {}\n\n{}\n\n", claim.id, literal(claim.statement));
    item("Topic", literal(claim.topic));
    item("Control", literal(claim.control));
    item("Assumes", literal(claim.assumption));
    item("In print", literal(claim.correction));
    for (const Counterexample& example : result.against_print()) item("Refuted", shown(example));
    if (result.failure) item("**Failed**", shown(result.failure.value()));
  }
  return text;
}

}  // namespace

std::string literal(const std::string& text) {
  std::string result;
  for (const char letter : text) {
    if (std::string_view("\\`*_[]<>|#$&~").find(letter) != std::string_view::npos) result += '\\';
    result += letter == '\n' || letter == '\r' ? ' ' : letter;
  }
  return result;
}

std::string report(const std::vector<ExperimentResult>& experiments,
                   const std::vector<ClaimResult>& claims, const RunOptions& options) {
  return fmt::format(
             "# Results\n\nGenerated by `tdoped reproduce --profile {} --seed {}`, for Mele and "
             "Herasymenko, "
             "arXiv:2402.18665.\n",
             options.quick ? "quick" : "paper", options.seed) +
         opening(experiments, claims) + comparison_section(experiments) +
         (claims.empty() ? "" : verdict_section(claims)) + figure_section(experiments, false) +
         figure_section(experiments, true) + (claims.empty() ? "" : statement_section(claims));
}

}  // namespace tdoped::detail
