#include "tdoped/harness/output/folder.h"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "tdoped/base/interrupt.h"
#include "tdoped/base/parallel.h"
#include "tdoped/base/progress.h"
#include "tdoped/harness/output/report.h"
#include "tdoped/harness/output/tool.h"
#include "tdoped/harness/running/cluster.h"
#include "tdoped/harness/running/provenance.h"
#include "tdoped/io/files.h"
#include "tdoped/io/text/text.h"

namespace tdoped::detail {
namespace {

/// Empty if there is no such file.
std::string contents_of(const std::filesystem::path& path) {
  return std::filesystem::is_regular_file(path) ? read_bytes(path, kMaxTextBytes) : "";
}

/// Measured over bound, case by case: the claim stays under 1, and its false neighbours cross it.
Figure tightness_figure(const ClaimResult& result) {
  Panel panel{.title = result.claim->id, .x = {"Case"}, .y = {"Measured / bound, clipped", true}};
  for (const Value& kind : result.evidence.distinct("kind")) {
    const Table rows = result.evidence.where({{"kind", kind}});
    for (const Value& what : rows.distinct("what")) {
      const Table own = rows.where({{"what", what}});
      Series points{(kind == "claim" ? "" : kind.text() + ": ") + what.text(), own.column("case"),
                    own.column("ratio"), Style::kPoints};
      for (double& ratio : points.y) ratio = std::clamp(ratio, 1e-8, 1e3);
      panel.series.push_back(std::move(points));
    }
  }
  panel.series.push_back({"", {0, result.cases - 1.0}, {1, 1}, Style::kDashed, kGrey});
  return {panel};
}

}  // namespace

OutputFolder::OutputFolder(std::filesystem::path root, std::uint64_t seed)
    : root_(std::move(root)), seed_(seed), has_gnuplot_(kGnuplot.is_installed()) {
  if (Cluster::rank() == 0) {
    const std::filesystem::path lock = root_ / ".tdoped" / ".gitignore";
    write_if_absent(lock, "*\n");
    lock_.emplace(lock, [&] {
      console().write(fmt::format("waiting for another run on {}\n", root_.string()));
    });
  }
  Cluster::exchange("");
}

void OutputFolder::write(const std::string& name, const std::string& contents) {
  files_.push_back((root_ / name).lexically_normal());
  if (Cluster::rank() != 0 || contents_of(root_ / name) == contents) return;
  write_atomically(root_ / name, contents);
  ++changed_;
}

// The provenance goes first, so that no table is ever newer than it.
void OutputFolder::write_table(const std::string& name, const Table& table,
                               const Record& parameters, double cpu_seconds) {
  const std::string csv = table.to_csv();
  const std::string stored = contents_of(root_ / (name + ".json"));
  const std::string fresh = provenance_json(seed_, parameters, cpu_seconds);
  const bool repeated = contents_of(root_ / (name + ".csv")) == csv && same_request(stored, fresh);
  write(name + ".json", repeated ? stored : fresh);
  write(name + ".csv", csv);
}

void OutputFolder::add(const std::vector<ExperimentResult>& experiments) {
  for (const ExperimentResult& result : experiments) {
    const std::string& id = result.experiment->id;
    write_table("results/" + id, result.table, result.settings, result.cpu_seconds);
    figures_.push_back({"plots/" + id, result.experiment->figure(result.table), {".pdf", ".png"}});
  }
}

void OutputFolder::add(const std::vector<ClaimResult>& claims) {
  double cpu_seconds = 0;
  for (const ClaimResult& result : claims) {
    const std::string name = "claims/" + result.claim->id;
    write_table("results/" + name, result.evidence, {{"cases", result.cases}}, result.cpu_seconds);
    figures_.push_back({"plots/" + name, tightness_figure(result)});
    cpu_seconds += result.cpu_seconds;
  }
  write_table("results/claims", verdict_table(claims), {}, cpu_seconds);
}

void OutputFolder::report(const std::vector<ExperimentResult>& experiments,
                          const std::vector<ClaimResult>& claims, const RunOptions& options,
                          std::vector<std::string>& warnings) {
  const Ledger ledger(claims);
  lacks_graph_ = !ledger.rows.empty() && !kGraphviz.is_installed();
  const ReportContents contents{
      experiments,  claims,       ledger, options, absolute(root_ / "results"),
      has_gnuplot_, !lacks_graph_};
  write("results/README.md", short_report(contents));
  write("results/index.html", report_page(contents, warnings));
  if (!ledger.rows.empty()) write_table("results/statements", ledger.table(), {}, 0);
  if (!claims.empty()) figures_.push_back({"plots/claims", ledger.figure(), {".pdf", ".png"}});
}

void OutputFolder::keep(const Claim& claim, const SharpnessList& worst) {
  write_table(kept_name(claim), worst.to_table(), {}, 0);
}

// A PDF holds its date, so the SVG tells whether a figure changed. It is saved last, so that a
// killed run leaves no new SVG beside an old PDF.
void OutputFolder::draw_figures() {
  if (Cluster::rank() != 0 || !has_gnuplot_) return;
  std::vector<int> changed(figures_.size());
  parallel_for(std::ssize(figures_), true, [&](Index i) {
    check_interrupt();
    const auto& [name, figure, other_formats] = figures_[i];
    const std::filesystem::path svg_path = root_ / (name + ".svg");
    const std::string svg = naming(svg_path, [&] { return render_figure(figure, ".svg"); });
    const bool is_new = contents_of(svg_path) != svg;
    for (const std::string& format : other_formats) {
      if (!is_new && std::filesystem::exists(root_ / (name + format))) continue;
      save_figure(figure, root_ / (name + format));
      ++changed[i];
    }
    if (is_new) write_atomically(svg_path, svg);
    changed[i] += is_new ? 1 : 0;
  });
  for (std::size_t i = 0; i < figures_.size(); ++i) {
    files_.push_back((root_ / (figures_[i].name + ".svg")).lexically_normal());
    for (const std::string& format : figures_[i].other_formats)
      files_.push_back((root_ / (figures_[i].name + format)).lexically_normal());
    changed_ += changed[i];
  }
}

std::string OutputFolder::left_undrawn() const {
  std::vector<std::string> pictures;
  std::vector<std::string> packages;
  if (!has_gnuplot_ && !figures_.empty()) {
    pictures.push_back(
        fmt::format("{} figure{}{}", figures_.size(), figures_.size() == 1 ? "" : "s",
                    exists(root_ / "plots") ? " (those in plots/ are from an earlier run)" : ""));
    packages.emplace_back(kGnuplot.package);
  }
  if (lacks_graph_) {
    pictures.emplace_back("the graph of the statements");
    packages.emplace_back(kGraphviz.package);
  }
  if (pictures.empty()) return "";
  return fmt::format("could not draw {}; install {}, and a second run reuses the tables",
                     fmt::join(pictures, " or "), fmt::join(packages, " and "));
}

Table verdict_table(const std::vector<ClaimResult>& claims) {
  Table table;
  for (const ClaimResult& result : claims) {
    Record row{{"id", result.claim->id},
               {"verdict", result.verdict()},
               {"cases", result.cases},
               {"worst_ratio", result.worst_ratio()},
               {"control_refuted", result.refuted("control")}};
    if (!result.claim->paper.empty())
      row.set("paper", fmt::format("{}", fmt::join(result.claim->paper, " ")));
    table.rows.push_back(row);
  }
  return table;
}

std::vector<std::string> differences_from_stored(const std::filesystem::path& root,
                                                 const std::vector<ExperimentResult>& experiments,
                                                 const std::vector<ClaimResult>& claims) {
  std::vector<std::string> differences;
  const auto compare = [&](const std::string& id, const Record& unit, const Table& stored,
                           const Table& computed, const Experiment& tolerances) {
    const std::string difference =
        first_difference(stored.where(unit), computed.where(unit), tolerances);
    if (difference.empty()) return;
    differences.push_back(
        fmt::format("results/{}.csv, at {}: {}", id, unit.to_string(), difference));
  };
  for (const ExperimentResult& result : experiments) {
    const std::string& id = result.experiment->id;
    const Table stored = Table::read(root / "results" / (id + ".csv"));
    for (const Record& unit : result.units)
      compare(id, unit, stored, result.table, *result.experiment);
  }
  // The worst ratio is rounding error or a sampled extreme, so only verdicts are compared.
  Table stored = Table::read(root / "results" / "claims.csv");
  Table computed = verdict_table(claims);
  for (Table* table : {&stored, &computed}) {
    for (Record& row : table->rows) row = {{"id", row.at("id")}, {"verdict", row.at("verdict")}};
  }
  for (const ClaimResult& result : claims)
    compare("claims", {{"id", result.claim->id}}, stored, computed, {});
  return differences;
}

}  // namespace tdoped::detail
