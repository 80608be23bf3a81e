#include "tdoped/harness/output/report.h"

#include <algorithm>

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "tdoped/harness/output/markdown.h"
#include "tdoped/harness/running/provenance.h"
#include "tdoped/io/text/text.h"

namespace tdoped::detail {
namespace {

using markdown::code;
using markdown::header;
using markdown::link;
using markdown::literal;
using markdown::row;
using Words = std::vector<std::string>;

/// Those that are not empty.
std::string joined(Words words, const char* separator = ", ") {
  std::erase(words, "");
  return fmt::format("{}", fmt::join(words, separator));
}

std::string ratio_text(std::optional<double> ratio) {
  return ratio ? fmt::format("{:.3f}", *ratio) : "";
}

std::string bold(const std::string& text) { return "**" + text + "**"; }

std::string inequality_table(const ClaimResult& result) {
  const std::string size = size_name(*result.claim);
  std::string text =
      header({"Inequality", "Worst ratio", "Random cases", "Hunted cases", "Largest size"});
  for (const Sharpness& worst : result.inequalities()) {
    const Sharpness* found = result.hunted.find(worst.target);
    const Sharpness hunted = found != nullptr ? *found : Sharpness{};
    const bool is_exact = worst.form == "identity" && worst.refutation.empty();
    text += row(
        {literal(worst.target.what), is_exact ? "identity" : fmt::format("{:.4g}", worst.ratio),
         fmt::format("{:.0f} of {:.0f}", worst.telling, worst.cases),
         fmt::format("{:.0f}", hunted.telling),
         size.empty() ? ""
                      : fmt::format("{} = {}", literal(size), std::max(worst.size, hunted.size))});
  }
  return text;
}

class Writer {
 public:
  Writer(const ReportContents& contents, bool is_whole) : of_(contents), is_whole_(is_whole) {}

  [[nodiscard]] std::string text() const {
    return opening() + statements() + other_claims() + comparisons() + figures(false) +
           figures(true) + claims();
  }

 private:
  /// On the page, it can be linked to.
  [[nodiscard]] std::string target(const std::string& label, const std::string& id) const {
    return is_whole_ ? fmt::format("[{}](#{} \"here\")", label, id) : label;
  }
  [[nodiscard]] std::string reference(const std::string& label, const std::string& id) const {
    return is_whole_ ? link(label, "#" + id) : label;
  }

  /// Markdown that leads to a figure, or nothing if none is drawn.
  [[nodiscard]] std::string if_drawn(const std::string& text) const {
    return of_.has_figures ? text : "";
  }

  /// Empty if the file is not on this machine.
  [[nodiscard]] std::string file_link(const std::string& label, const std::filesystem::path& file,
                                      const std::string& part = "") const {
    std::error_code missing;
    if (!is_regular_file(file, missing)) return "";
    return link(label, relative(file, of_.folder, missing).string() + part);
  }

  /// The page is looked for in the folders above the claim's source.
  [[nodiscard]] std::string notes_link(const std::string& notes, const Claim& claim) const {
    const std::size_t hash = std::min(notes.size(), notes.find('#'));
    const char* label = notes.find("errata") == std::string::npos ? "proof" : "erratum";
    std::string found;
    for (std::filesystem::path folder = claim.source;
         hash > 0 && found.empty() && folder.has_relative_path();) {
      folder = folder.parent_path();
      found = file_link(label, folder / notes.substr(0, hash), notes.substr(hash));
    }
    return found;
  }

  [[nodiscard]] std::string claim_links(const Claim& claim) const {
    return joined({file_link("source", claim.source), link("data", "claims/" + claim.id + ".csv"),
                   notes_link(claim.notes, claim)});
  }

  [[nodiscard]] std::string numbers(const std::vector<int>& statements) const {
    Words links;
    for (const int number : statements)
      links.push_back(reference(std::to_string(number), fmt::format("statement-{}", number)));
    return joined(links);
  }

  [[nodiscard]] std::string opening() const {
    const std::string text = fmt::format(
        "# Results\n\nFor Mele and Herasymenko, arXiv:2402.18665, by `tdoped reproduce --profile "
        "{} --seed {}`. ",
        of_.options.quick ? "quick" : "paper", of_.options.seed);
    return text +
           (is_whole_
                ? fmt::format("Commit {}, on {}.", code(source_commit()), literal(machine()))
                : "[index.html](index.html) is the whole report, with the graph of the "
                  "statements, the figures and each claim's inequalities: open it in a browser.") +
           (of_.has_figures ? "\n"
                            : " **The figures are left out, since gnuplot is not installed.**\n");
  }

  [[nodiscard]] std::string summary() const {
    std::string text = fmt::format("\n## The paper's {} statements\n\n", of_.ledger.rows.size());
    for (const VerdictKind& kind : kVerdicts) {
      std::vector<int> those;
      for (const LedgerRow& entry : of_.ledger.rows) {
        if (entry.verdict == kind.name) those.push_back(entry.statement->number);
      }
      const bool lists = !those.empty() && &kind != kVerdicts.data();
      text += fmt::format("- {} × {}: {}{}.\n", those.size(), bold(kind.name), kind.meaning,
                          lists ? " (" + numbers(those) + ")" : "");
    }
    text += "\nRandom trials and searches are evidence, not proof.\n";
    if (!is_whole_) return text;
    return text + fmt::format(
                      "\n{}\n\nAn arrow goes from a statement to one whose proof uses it, unless a "
                      "longer path "
                      "implies that. Each box is a link; T, P, L and C stand for theorem, "
                      "proposition, lemma and corollary.\n",
                      kGraphPlace);
  }

  [[nodiscard]] std::string statements() const {
    if (of_.ledger.rows.empty()) return "";
    std::string text =
        summary() +
        "\nThe ratio is measured over bound at the worst instance that was found, so near 1 the "
        "bound is "
        "tight; a low one may only mean that a worse instance was missed. For a probability, what "
        "is "
        "measured is a lower confidence bound on the error's 1 − δ quantile. An identity has no "
        "ratio. "
        "`tdoped check CLAIM` replays a claim's worst instances, and then draws new ones. "
        "[statements.csv](statements.csv) has this table.\n" +
        header({"Statement", "Verdict", "It says", "Worst ratio", "Rests on", "Used by", "Claims"});
    for (const LedgerRow& entry : of_.ledger.rows) {
      const Statement& statement = *entry.statement;
      Words tests;
      std::string notes;
      for (const ClaimResult* result : entry.claims) {
        const Claim& claim = *result->claim;
        tests.push_back(fmt::format("{} ({})", reference(literal(claim.id), "claim-" + claim.id),
                                    claim_links(claim)));
        if (notes.empty()) notes = notes_link(statement.notes, claim);
      }
      tests.push_back(notes);
      text += row({target(literal(entry.name()), fmt::format("statement-{}", statement.number)),
                   bold(entry.verdict), prose(statement.says), ratio_text(entry.worst_ratio),
                   numbers(statement.rests_on), numbers(entry.used_by), joined(tests, "; ")});
    }
    return text + if_drawn("\n![How much of each bound was reached](../plots/claims.png)\n");
  }

  /// A cell that the page gives room.
  [[nodiscard]] std::string prose(const std::string& text) const {
    const std::string words(trimmed(literal(text)));
    return is_whole_ && !words.empty() ? "*" + words + "*" : words;
  }

  [[nodiscard]] std::string other_claims() const {
    if (of_.ledger.others.empty()) return "";
    std::string text = (of_.ledger.rows.empty() ? "\n## Claims\n" : "\n## Our own results\n") +
                       header({"Claim", "Verdict", "It says", "Worst ratio", "Files"});
    for (const ClaimResult* result : of_.ledger.others) {
      const Claim& claim = *result->claim;
      text += row({reference(literal(claim.id), "claim-" + claim.id), bold(result->verdict()),
                   prose(claim.statement), ratio_text(worst_margin(*result)), claim_links(claim)});
    }
    return text;
  }

  [[nodiscard]] std::string comparisons() const {
    std::string text;
    for (const ExperimentResult& result : of_.experiments) {
      for (const Comparison& c : result.comparisons) {
        text +=
            row({literal(c.what), fmt::format("{:g}", c.paper), fmt::format("{:.6g}", c.computed),
                 fmt::format("{:g}", c.tolerance), c.agrees() ? "yes" : "**no**"});
      }
    }
    if (!text.empty())
      text = "\n## The paper's numbers\n" +
             header({"Quantity", "Paper", "Computed", "Tolerance", "Agrees"}) + text;
    for (const ExperimentResult& result : of_.experiments) {
      const Experiment& experiment = *result.experiment;
      if (!experiment.headline) continue;
      text += fmt::format("\n## {}\n\nFrom {}.\n{}", literal(experiment.title),
                          reference(code(experiment.id), "figure-" + experiment.id),
                          markdown::table(experiment.headline(result.table)));
    }
    return text;
  }

  [[nodiscard]] std::string figures(bool beyond_paper) const {
    std::string text;
    for (const ExperimentResult& result : of_.experiments) {
      const Experiment& experiment = *result.experiment;
      if (experiment.beyond_paper != beyond_paper) continue;
      const std::string& id = experiment.id;
      const std::string picture = "../plots/" + id + ".png";
      const std::string links =
          joined({file_link("source", experiment.source), link("data", id + ".csv"),
                  link("provenance", id + ".json")});
      if (!is_whole_) {
        text += row({of_.has_figures ? link(literal(id), picture) : literal(id),
                     literal(experiment.title), literal(result.finding), links});
        continue;
      }
      text += fmt::format("\n### {}\n\n{}\n\n{} {}\n",
                          target(literal(id + ": " + experiment.title), "figure-" + id),
                          if_drawn("!" + link(literal(id), "../plots/" + id + ".svg")),
                          bold("Figure."), literal(experiment.caption));
      if (!result.finding.empty()) text += "\n**Finding.** " + literal(result.finding) + "\n";
      text += fmt::format("\n{}: {}\n",
                          code(fmt::format("tdoped run {} --seed {}{}", id, of_.options.seed,
                                           of_.options.quick ? " --profile quick" : "")),
                          links);
    }
    if (text.empty()) return "";
    return (beyond_paper ? "\n## Figures beyond the paper\n"
                         : "\n## Figures of the paper and its theorems\n") +
           (is_whole_ ? "" : header({"Figure", "Shows", "Finding", "Files"})) + text;
  }

  /// The short report has only the failures.
  [[nodiscard]] std::string claims() const {
    std::string text;
    for (const ClaimResult& result : of_.claims) {
      if (is_whole_ || result.verdict() == "failed") text += details(result);
    }
    if (text.empty()) return "";
    return (is_whole_ ? "\n## What each claim checks\n" : "\n## Failures\n") +
           std::string(
               "\nThe control is a false neighbour of the claim, which the same test must refute. "
               "Cases are "
               "counted only where they are not vacuous. An identity holds to 1e-9.\n") +
           text;
  }

  [[nodiscard]] std::string details(const ClaimResult& result) const {
    const Claim& claim = *result.claim;
    std::string text =
        fmt::format("\n### {}\n\n{} {}\n\n", target(literal(claim.id), "claim-" + claim.id),
                    bold(result.verdict()), literal(claim.statement));
    const auto item = [&](const std::string& label, const std::string& content) {
      if (!content.empty()) text += fmt::format("- {}: {}\n", label, content);
    };
    const auto replay = [](const std::string& token) {
      return code("tdoped check --replay " + token);
    };
    const auto shown = [&](const Counterexample& example) {
      return literal(example.description) + ". " + replay(example.token);
    };
    item(result.refuted("control") ? "Control, refuted" : "**Control, not refuted**",
         literal(claim.control));
    item("Assumes", literal(claim.assumption));
    item("In print", literal(claim.correction));
    for (const Counterexample& example : result.against_print())
      item("Against the printed form", shown(example));
    if (result.failure) item("**Failed**", shown(result.failure.value()));
    item("Failures, with their exact 95% interval, against the mean δ",
         literal(result.failure_rate()));
    item("Files", joined({claim_links(claim),
                          if_drawn(link("cases", "../plots/claims/" + claim.id + ".svg"))}));
    item("Run it", code(fmt::format("tdoped check {} --cases {} --seed {}", claim.id, result.cases,
                                    of_.options.seed)));
    for (const Sharpness& worst : result.inequalities()) {
      if (worst.form != "identity" && !worst.instance.empty())
        item("Worst instance of “" + literal(worst.target.what) + "”", replay(result.token(worst)));
    }
    return text + inequality_table(result);
  }

  const ReportContents& of_;
  bool is_whole_;
};

}  // namespace

std::string short_report(const ReportContents& contents) { return Writer(contents, false).text(); }

std::string whole_report(const ReportContents& contents) { return Writer(contents, true).text(); }

}  // namespace tdoped::detail
