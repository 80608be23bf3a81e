#include "tdoped/harness/detail/output_folder.h"

#include <cstdio>

#include <fcntl.h>
#include <fmt/format.h>
#include <sys/file.h>
#include <unistd.h>

#include "tdoped/base/detail/parallel.h"
#include "tdoped/harness/detail/cluster.h"
#include "tdoped/harness/detail/provenance.h"
#include "tdoped/io/files.h"

namespace tdoped::detail {
namespace {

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
    : root_(std::move(root)), seed_(seed) {
  if (Cluster::rank() == 0) {
    const std::filesystem::path lock = root_ / ".tdoped" / ".gitignore";
    write_if_absent(lock, "*\n");
    lock_ = open(lock.c_str(), O_RDWR | O_CLOEXEC);
    // Where the file system has no locks, atomic writes still keep every file whole.
    if (flock(lock_, LOCK_EX | LOCK_NB) != 0 && errno == EWOULDBLOCK) {
      fmt::print(stderr, "waiting for another run on {}\n", root_.string());
      flock(lock_, LOCK_EX);
    }
  }
  Cluster::exchange("");
}

OutputFolder::~OutputFolder() {
  if (lock_ >= 0) close(lock_);
}

void OutputFolder::write(const std::string& name, const std::string& contents) {
  files_.push_back((root_ / name).lexically_normal());
  if (Cluster::rank() == 0) write_atomically(root_ / name, contents);
}

void OutputFolder::add(const std::vector<ExperimentResult>& experiments) {
  for (const ExperimentResult& result : experiments) {
    const std::string& id = result.experiment->id;
    write("results/" + id + ".json", provenance_json(seed_, result.settings, result.cpu_seconds));
    write("results/" + id + ".csv", result.table.to_csv());
    const Figure figure = result.experiment->figure(result.table);
    for (const char* extension : {".svg", ".pdf", ".png"})
      figures_.emplace_back("plots/" + id + extension, figure);
  }
}

void OutputFolder::add(const std::vector<ClaimResult>& claims) {
  double cpu_seconds = 0;
  for (const ClaimResult& result : claims) {
    const std::string name = "claims/" + result.claim->id;
    write("results/" + name + ".json",
          provenance_json(seed_, {{"cases", result.cases}}, result.cpu_seconds));
    write("results/" + name + ".csv", result.evidence.to_csv());
    figures_.emplace_back("plots/" + name + ".svg", tightness_figure(result));
    cpu_seconds += result.cpu_seconds;
  }
  write("results/claims.json", provenance_json(seed_, {}, cpu_seconds));
  write("results/claims.csv", verdict_table(claims).to_csv());
}

void OutputFolder::draw_figures() {
  if (Cluster::rank() != 0) return;
  parallel_for(std::ssize(figures_), true,
               [&](Index i) { save_figure(figures_[i].second, root_ / figures_[i].first); });
  for (const auto& figure : figures_) files_.push_back((root_ / figure.first).lexically_normal());
}

Table verdict_table(const std::vector<ClaimResult>& claims) {
  Table table;
  for (const ClaimResult& result : claims) {
    Record row{{"id", result.claim->id},
               {"verdict", result.verdict()},
               {"cases", result.cases},
               {"worst_ratio", result.worst_ratio()},
               {"control_refuted", result.control_refuted}};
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
                           const Table& computed, Tolerance tolerance) {
    const std::string difference =
        first_difference(stored.where(unit), computed.where(unit), tolerance);
    if (difference.empty()) return;
    differences.push_back(
        fmt::format("results/{}.csv, at {}: {}", id, unit.to_string(), difference));
  };
  for (const ExperimentResult& result : experiments) {
    const std::string& id = result.experiment->id;
    const Table stored = Table::read(root / "results" / (id + ".csv"));
    for (const Record& unit : result.units)
      compare(id, unit, stored, result.table, result.experiment->tolerance);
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
