#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <vector>

#include "tdoped/harness/claims/runner.h"
#include "tdoped/harness/running/experiments.h"
#include "tdoped/io/file_lock.h"

namespace tdoped::detail {

/// DIR/results, DIR/plots and the cache DIR/.tdoped. Only rank 0 writes, and it holds a lock while
/// the object lives, so a second run on the folder waits and then finds the work done.
/// A file that would say the same is left alone, and so is the provenance of a table that repeats.
class OutputFolder {
 public:
  OutputFolder(std::filesystem::path root, std::uint64_t seed);

  [[nodiscard]] std::filesystem::path cache() const { return root_ / ".tdoped" / "cache"; }
  [[nodiscard]] const std::vector<std::string>& files() const { return files_; }
  /// How many of them had to be written.
  [[nodiscard]] int changed() const { return changed_; }

  void add(const std::vector<ExperimentResult>& experiments);
  void add(const std::vector<ClaimResult>& claims);
  /// The ledger, and the report in both its forms.
  void report(const std::vector<ExperimentResult>& experiments,
              const std::vector<ClaimResult>& claims, const RunOptions& options,
              std::vector<std::string>& warnings);
  /// A hunt's worst instances.
  void keep(const Claim& claim, const SharpnessList& worst);
  /// Draws the figures of what was added. It comes last, so that a failure loses no table.
  void draw_figures();
  /// One line on what was not drawn for lack of a program. Empty if all was.
  [[nodiscard]] std::string left_undrawn() const;

 private:
  struct PendingFigure {
    std::string name;
    Figure figure;
    std::vector<std::string> other_formats;  ///< Beside the SVG.
  };

  void write(const std::string& name, const std::string& contents);
  void write_table(const std::string& name, const Table& table, const Record& parameters,
                   double cpu_seconds);

  std::filesystem::path root_;
  std::uint64_t seed_;
  std::optional<FileLock> lock_;
  std::vector<std::string> files_;
  int changed_ = 0;
  std::vector<PendingFigure> figures_;
  bool has_gnuplot_;
  bool lacks_graph_ = false;
};

/// One row for each claim, as in results/claims.csv.
Table verdict_table(const std::vector<ClaimResult>& claims);

/// How the recomputed units and verdicts differ from those stored under `root`.
std::vector<std::string> differences_from_stored(const std::filesystem::path& root,
                                                 const std::vector<ExperimentResult>& experiments,
                                                 const std::vector<ClaimResult>& claims);

}  // namespace tdoped::detail
