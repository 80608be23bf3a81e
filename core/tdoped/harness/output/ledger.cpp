#include "tdoped/harness/output/ledger.h"

#include <algorithm>
#include <map>
#include <set>

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "tdoped/harness/registry.h"

namespace tdoped::detail {
namespace {

const VerdictKind* kind_of(const std::string& verdict) {
  return std::ranges::find(kVerdicts, verdict, &VerdictKind::name);
}

/// An identity has no margin, and neither has a count of failures that were never seen.
void take_worst(const ClaimResult& claim, const std::function<bool(const std::string&)>& counts,
                std::optional<double>& ratio) {
  for (const Sharpness& worst : claim.inequalities()) {
    if (worst.form != "identity" && worst.ratio > 0 && counts(worst.target.what))
      ratio = std::max(ratio.value_or(0), worst.ratio);
  }
}

LedgerRow row_of(const Statement& statement, const std::vector<ClaimResult>& claims) {
  // A bound of our own, and a step of a proof, say so in their names.
  const auto is_its_own = [&](const std::string& what) {
    if (!statement.inequality.empty()) return what == statement.inequality;
    return !what.starts_with("our ") && !what.starts_with("step");
  };
  LedgerRow row{&statement};
  const VerdictKind* worst = kVerdicts.data();
  for (const ClaimResult& claim : claims) {
    if (std::ranges::count(claim.claim->paper, statement.number) == 0) continue;
    row.claims.push_back(&claim);
    worst = std::max(worst, kind_of(claim.verdict()));
    take_worst(claim, is_its_own, row.worst_ratio);
  }
  row.verdict = row.claims.empty() ? "failed" : worst->name;
  for (const Statement& other : statements()) {
    if (std::ranges::count(other.rests_on, statement.number) > 0)
      row.used_by.push_back(other.number);
  }
  return row;
}

/// Adds all that a statement rests on, directly or not.
void add_foundations(int number, std::set<int>& found) {
  const auto statement = std::ranges::find(statements(), number, &Statement::number);
  if (statement == statements().end()) return;
  for (const int used : statement->rests_on) {
    if (found.insert(used).second) add_foundations(used, found);
  }
}

}  // namespace

std::optional<double> worst_margin(const ClaimResult& claim) {
  std::optional<double> ratio;
  take_worst(claim, [](const std::string&) { return true; }, ratio);
  return ratio;
}

std::string LedgerRow::name() const {
  return fmt::format("{} {}", statement->kind, statement->number);
}

Ledger::Ledger(const std::vector<ClaimResult>& claims) {
  std::set<const ClaimResult*> used;
  for (const Statement& statement : statements()) {
    rows.push_back(row_of(statement, claims));
    used.insert(rows.back().claims.begin(), rows.back().claims.end());
  }
  for (const ClaimResult& claim : claims) {
    if (!used.contains(&claim)) others.push_back(&claim);
  }
}

Table Ledger::table() const {
  Table table;
  for (const LedgerRow& row : rows) {
    std::vector<std::string> ids(row.claims.size());
    std::ranges::transform(row.claims, ids.begin(), [](auto* result) { return result->claim->id; });
    table.rows.push_back({{"number", row.statement->number},
                          {"verdict", row.verdict},
                          {"claims", fmt::format("{}", fmt::join(ids, " "))},
                          {"rests_on", fmt::format("{}", fmt::join(row.statement->rests_on, " "))},
                          {"worst_ratio", row.worst_ratio ? Value(*row.worst_ratio) : Value("")},
                          {"kind", row.statement->kind},
                          {"statement", row.statement->says}});
  }
  return table;
}

Figure Ledger::figure() const {
  Panel panel{.title = "How much of each bound was reached",
              .x = {"Measured / bound, at the worst instance found", false, 0, 1.05},
              .series = {{"Tight, to 5%", {}, {}, Style::kPoints, 0},
                         {"Not seen to be tight", {}, {}, Style::kPoints, 1}}};
  const auto add_bar = [&](const std::string& label, std::optional<double> worst) {
    if (!worst) return;
    const auto row = static_cast<double>(panel.rows.size());
    const double ratio = std::min(*worst, 1.05);
    const int kind = ratio >= kTight ? 0 : 1;
    panel.rows.push_back(label);
    panel.boxes.push_back({0, row - 0.12, std::max(0.0, ratio - 0.008), row + 0.12, kind});
    panel.series[kind].x.push_back(ratio);
    panel.series[kind].y.push_back(row);
  };
  for (const LedgerRow& row : rows) add_bar(row.name(), row.worst_ratio);
  for (const ClaimResult* claim : others) {
    if (rows.empty()) add_bar(claim->claim->id, worst_margin(*claim));
  }
  const auto count = static_cast<double>(panel.rows.size());
  panel.series.push_back({"", {1, 1}, {-1, count}, Style::kDashed, kGrey});
  return {panel};
}

std::string Ledger::graph() const {
  std::string text =
      R"(digraph ledger {
graph [bgcolor=transparent nodesep=0.15 ranksep=0.3]
node [shape=box style="filled,rounded" fontname="sans-serif" fontsize=11 height=0.3 width=0.5
      margin="0.05,0.03" color="#555555"]
edge [color="#777777" arrowsize=0.6]
)";
  for (const LedgerRow& row : rows) {
    const Statement& statement = *row.statement;
    text += fmt::format(
        R"({0} [label="{1:.1}{0}" href="#statement-{0}" tooltip="{2}: {3}" fillcolor="{4}"])"
        "\n",
        statement.number, statement.kind, row.name(), row.verdict, kind_of(row.verdict)->colour);
    std::set<int> implied;
    for (const int used : statement.rests_on) add_foundations(used, implied);
    for (const int used : statement.rests_on) {
      if (!implied.contains(used)) text += fmt::format("{} -> {}\n", used, statement.number);
    }
  }
  return text + "}\n";
}

}  // namespace tdoped::detail
