#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <vector>

#include "tdoped/harness/claim.h"

namespace tdoped::detail {

struct CheckOptions {
  std::uint64_t seed = 1;
  int cases = 100;
  /// If positive, cases are drawn until this much time has passed, whatever `cases` is.
  double seconds = 0;
  std::filesystem::path cache;
};

/// An instance, and what it measured.
struct Counterexample {
  std::string token;  ///< For `check --replay`.
  std::string description;
};

struct ClaimResult {
  const Claim* claim;
  int cases = 0;
  /// One row for each case and inequality: case, instance, kind, what, measured, bound, ratio.
  Table evidence;
  double cpu_seconds = 0;
  std::optional<Counterexample> failure;  ///< Shrunk.
  bool control_refuted = false;
  bool printed_refuted = false;
  std::vector<Counterexample> against_print;

  /// "holds", "corrected", "conditional" or "failed".
  [[nodiscard]] std::string verdict() const;
  [[nodiscard]] double worst_ratio() const;
  /// For a probability, its failures over all cases, their 95% interval and the mean delta;
  /// otherwise empty.
  [[nodiscard]] std::string failure_rate() const;
};

std::vector<ClaimResult> check_claims(const std::vector<const Claim*>& claims,
                                      const CheckOptions& options);

/// The one case that a token names. The control and the printed form are searched for as usual.
ClaimResult replay(const std::string& token, const CheckOptions& options);

}  // namespace tdoped::detail
