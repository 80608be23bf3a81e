#include "tdoped/harness/claims/result.h"

#include <algorithm>

#include <fmt/format.h>

#include "tdoped/learning/confidence.h"

namespace tdoped::detail {

std::string ClaimResult::verdict() const {
  const bool corrects = !claim->correction.empty();
  if (failure || !refuted("control") || (corrects && !refuted("printed"))) return "failed";
  if (!claim->assumption.empty()) return "conditional";
  return corrects ? "corrected" : "holds";
}

bool ClaimResult::refuted(const std::string& kind) const {
  bool any = false;
  for (const Sharpness& worst : sharpness.all()) {
    if (worst.target.kind != kind) continue;
    if (worst.refutation.empty()) return false;
    any = true;
  }
  return any;
}

std::vector<Counterexample> ClaimResult::against_print() const {
  std::vector<Counterexample> examples;
  for (const Sharpness& worst : sharpness.all()) {
    if (worst.target.kind == "printed" && !worst.refutation.empty())
      examples.push_back({token(worst), worst.refutation});
  }
  return examples;
}

std::vector<Sharpness> ClaimResult::inequalities() const {
  std::vector<Sharpness> own = sharpness.all();
  std::erase_if(own, [](const Sharpness& worst) { return worst.target.kind != "claim"; });
  return own;
}

double ClaimResult::worst_ratio() const {
  double largest = 0;
  for (const Sharpness& worst : inequalities()) largest = std::max(largest, worst.ratio);
  return largest;
}

std::string ClaimResult::token(const Sharpness& worst) const {
  return worst.instance.empty() ? "" : claim->id + ":" + worst.instance;
}

std::vector<Pool> ClaimResult::pools() const {
  std::vector<Pool> pools;
  for (const Record& row : evidence.rows) {
    if (row.text("kind") != "claim" || !row.has("trials") || row.integer("case") >= kCasesKeptWhole)
      continue;
    auto pool = std::find_if(pools.begin(), pools.end(),
                             [&](const Pool& p) { return p.what == row.text("what"); });
    if (pool == pools.end()) pool = pools.insert(pool, {row.text("what")});
    if (row.integer("failures") > pool->most_failures) {
      pool->most_failures = row.integer("failures");
      pool->worst_instance = row.text("instance");
    }
    pool->failures += row.integer("failures");
    pool->trials += row.integer("trials");
    pool->allowed_failures += row.number("trials") * row.number("delta");
  }
  return pools;
}

std::string ClaimResult::failure_rate() const {
  const std::vector<Pool> all = pools();
  if (all.empty()) return "";
  const Pool& pool = all[0];
  return fmt::format("{}/{}, in [{:.2g}, {:.2g}] against {:.2g}", pool.failures, pool.trials,
                     rate_lower_bound(pool.failures, pool.trials, 0.025),
                     rate_upper_bound(pool.failures, pool.trials, 0.025), pool.delta());
}

void ClaimResult::add_hunted(const SharpnessList& found) {
  for (Sharpness worst : found.all()) {
    hunted.add({worst.target, worst.form, 0, "", worst.cases, worst.telling, worst.size});
    worst.cases = worst.telling = 0;
    sharpness.add(worst);
  }
  take_failure_from_sharpness();
}

void ClaimResult::take_failure_from_sharpness() {
  for (const Sharpness& worst : inequalities()) {
    if (worst.refutation.empty()) continue;
    failure = {token(worst), worst.refutation};
    return;
  }
}

double ClaimResult::hunted_cases() const {
  double most = 0;
  for (const Sharpness& counts : hunted.all()) most = std::max(most, counts.cases);
  return most;
}

SharpnessList ClaimResult::to_keep() const {
  SharpnessList kept;
  for (Sharpness worst : sharpness.all()) {
    const Sharpness* counts = hunted.find(worst.target);
    worst.cases = counts != nullptr ? counts->cases : 0;
    worst.telling = counts != nullptr ? counts->telling : 0;
    if (worst.form == "identity" && worst.refutation.empty()) {
      worst.ratio = 0;
      worst.instance.clear();
    }
    kept.add(worst);
  }
  return kept;
}

}  // namespace tdoped::detail
