#include "tdoped/harness/claims/runner.h"

#include <algorithm>
#include <cmath>

#include <fmt/format.h>

#include "tdoped/base/errors.h"
#include "tdoped/base/progress.h"
#include "tdoped/harness/claims/confirmation.h"
#include "tdoped/harness/claims/instance.h"
#include "tdoped/harness/claims/random_instances.h"
#include "tdoped/harness/registry.h"
#include "tdoped/harness/running/cluster.h"
#include "tdoped/harness/running/jobs.h"
#include "tdoped/learning/confidence.h"

namespace tdoped::detail {
namespace {

constexpr int kCasesPerJob = 5;

/// A failure on a random instance stands as it is. One on chosen draws must be confirmed.
std::string refutation_of(const Claim& claim, const Instance& instance, const Target& target,
                          const Inequality& seen, bool was_searched) {
  if (!seen.holds() && instance.draws.empty()) return describe(seen);
  return was_searched ? confirmed_failure(claim, instance, target, seen).value_or("") : "";
}

Table rows_of_case(const Claim& claim, const Instance& instance, int number,
                   bool was_searched = false) {
  const double size = size_of(instance.parameters, size_name(claim));
  Table table;
  for_each_inequality(evaluate(claim, instance), [&](const char* kind, const Inequality& found) {
    const Sharpness seen = one_case(kind, found, size);
    Record row{{"case", number},
               {"kind", kind},
               {"what", found.what},
               {"instance", instance.to_string()},
               {"measured", found.measured},
               {"bound", found.bound},
               {"ratio", std::max(0.0, closeness(found))},
               {"holds", found.holds()},
               {"form", seen.form},
               {"vacuous", seen.telling == 0},
               {"size", size}};
    if (found.trials > 0)
      row = row.with(
          {{"failures", found.failures}, {"trials", found.trials}, {"delta", found.delta}});
    const std::string refutation = refutation_of(claim, instance, seen.target, found, was_searched);
    if (!refutation.empty()) row.set("refutation", refutation);
    table.rows.push_back(std::move(row));
  });
  return table;
}

/// The row as a case of its inequality, which is `counted` or not.
Sharpness sharpness_of(const Record& row, bool counted) {
  const Record whole = Record{{"what", ""}, {"refutation", ""}}.with(row);
  Sharpness seen{{whole.text("kind"), whole.text("what")}, row.text("form")};
  seen.cases = counted ? 1 : 0;
  seen.refutation = whole.text("refutation");
  const bool unconfirmed = row.integer("holds") == 0 && seen.refutation.empty();
  if (row.integer("vacuous") == 1 || unconfirmed) return seen;
  seen.ratio = row.number("ratio");
  seen.instance = row.text("instance");
  seen.telling = seen.cases;
  seen.size = row.number("size");
  return seen;
}

std::optional<Counterexample> failure_in(const Claim& claim, const Table& rows) {
  for (const Record& row : rows.where({{"kind", "claim"}}).rows) {
    if (row.has("refutation"))
      return Counterexample{claim.id + ":" + row.text("instance"), row.text("refutation")};
  }
  return std::nullopt;
}

/// Whether a stored number is this one, but for rounding.
bool is_near(const Value& stored, double value) {
  return stored == Value(value) ||
         std::abs(value - stored.number()) <= 1e-6 * std::abs(value) + 1e-12;
}

/// Evaluates an instance of the evidence again, and warns if an inequality comes out otherwise. A
/// result with few values may repeat by chance, so it gets several tries.
bool warn_if_it_varies(ClaimResult& result, const std::string& instance) {
  constexpr int kTries = 3;
  const Claim& claim = *result.claim;
  const Table before = result.evidence.where({{"kind", "claim"}, {"instance", instance}});
  for (int attempt = 0; attempt < kTries; ++attempt) {
    const Evidence again = evaluate(claim, parse_instance(claim, instance));
    const auto is_repeated = [&](const Record& row) {
      return std::ranges::any_of(again.claim.all(), [&](const Inequality& found) {
        return is_near(row.at("measured"), found.measured) && is_near(row.at("bound"), found.bound);
      });
    };
    if (std::ranges::all_of(before.rows, is_repeated)) continue;
    result.warnings.push_back(
        claim.id +
        ": one instance gave other numbers when it was evaluated again, so a replay may "
        "not repeat a failure; draw only from rng, or seed other generators from it");
    return true;
  }
  return false;
}

void shrink_first_failure(ClaimResult& result, std::uint64_t seed) {
  const Claim& claim = *result.claim;
  const Table failed = result.evidence.where({{"kind", "claim"}, {"holds", 0}});
  result.failure = failure_in(claim, failed);
  // Shrinking would follow the noise.
  if (warn_if_it_varies(result, failed.rows[0].text("instance"))) return;
  shrink_instance(claim, seed, failed.rows[0].integer("case"), [&](const Record& parameters) {
    const std::optional<Counterexample> smaller =
        failure_in(claim, rows_of_case(claim, {parameters}, 0));
    if (smaller) result.failure = smaller;
    return smaller.has_value();
  });
}

/// The rows of a kept instance for its own inequality; none if the claim has changed too much.
Table rows_of_kept(const Claim& claim, const Sharpness& kept) {
  try {
    Table table = rows_of_case(claim, parse_instance(claim, kept.instance), 0, true);
    std::erase_if(table.rows, [&](const Record& row) {
      return !kept.target.matches({row.text("kind"), row.text("what")});
    });
    return table;
  } catch (const InputError&) {
    return {};
  }
}

void replay_kept(std::vector<ClaimResult>& results, const CheckOptions& options) {
  if (!options.kept) return;
  std::vector<Job> jobs;
  std::vector<std::pair<ClaimResult*, Sharpness>> owners;
  for (ClaimResult& result : results) {
    const Claim* claim = result.claim;
    const SharpnessList list = kept_instances(*claim, *options.kept);
    for (const Sharpness& kept : list.all()) {
      result.hunted.add({kept.target, kept.form, 0, "", kept.cases, kept.telling, kept.size});
      if (kept.instance.empty()) continue;
      owners.emplace_back(&result, kept);
      jobs.push_back({fmt::format("kept {} {} {} {}", claim->id, kept.target.kind, kept.target.what,
                                  kept.instance),
                      [claim, kept] { return rows_of_kept(*claim, kept); }, claim->revision});
    }
  }
  const std::vector<JobResult> done = run_jobs(jobs, options.cache, "worst instances");
  for (std::size_t i = 0; i < done.size(); ++i) {
    const auto& [owner, kept] = owners[i];
    owner->cpu_seconds += done[i].seconds;
    for (const Record& row : done[i].table.rows) owner->sharpness.add(sharpness_of(row, false));
    owner->take_failure_from_sharpness();
    // An error that is gone was mended, and says nothing of the instance.
    if (!done[i].table.rows.empty() || kept.target.is_error()) continue;
    owner->warnings.push_back(
        fmt::format("{}: the instance kept for '{}' does not fit the claim; 'hunt' replaces it",
                    owner->claim->id, kept.target.what));
  }
}

bool neighbours_refuted(const ClaimResult& result) {
  return result.refuted("control") &&
         (result.claim->correction.empty() || result.refuted("printed"));
}

/// Independent trials with unequal rates have a lighter tail than a binomial with their mean rate
/// (Hoeffding, 1956), so the same exact test applies to a pool.
void judge_pools(ClaimResult& result) {
  for (const Pool& pool : result.pools()) {
    if (result.failure ||
        rate_lower_bound(pool.failures, pool.trials, Findings::kFalseAlarm) <= pool.delta())
      continue;
    result.failure = {result.claim->id + ":" + pool.worst_instance,
                      fmt::format("{}: {} of {} trials failed over all cases, where {:.3g} may; no "
                                  "one case refutes it, and this is the worst",
                                  pool.what, pool.failures, pool.trials, pool.allowed_failures)};
    warn_if_it_varies(result, pool.worst_instance);
  }
}

/// Adds `count` cases to every claim that has not failed.
void add_cases(std::vector<ClaimResult>& results, int count, const CheckOptions& options) {
  std::vector<Job> jobs;
  std::vector<ClaimResult*> owners;
  for (ClaimResult& result : results) {
    if (result.failure) continue;
    const Claim* claim = result.claim;
    for (const int end = result.cases + count; result.cases < end;) {
      const int first = result.cases;
      const int last = result.cases = std::min(end, first + kCasesPerJob);
      jobs.push_back({fmt::format("cases {} {} {}..{}", claim->id, options.seed, first, last),
                      [=] {
                        Table table;
                        for (int i = first; i < last; ++i) {
                          const Table more =
                              rows_of_case(*claim, {generate_instance(*claim, options.seed, i)}, i);
                          table.rows.insert(table.rows.end(), more.rows.begin(), more.rows.end());
                        }
                        return table;
                      },
                      claim->revision});
      owners.push_back(&result);
    }
  }
  const std::vector<JobResult> done =
      run_jobs(jobs, options.cache, options.seconds > 0 ? "" : "claims");
  for (std::size_t i = 0; i < done.size(); ++i) {
    ClaimResult& owner = *owners[i];
    for (const Record& row : done[i].table.rows) {
      const bool of_claim = row.text("kind") == "claim";
      if (of_claim) owner.sharpness.add(sharpness_of(row, true));
      if (row.integer("case") < ClaimResult::kCasesKeptWhole || (of_claim && row.has("refutation")))
        owner.evidence.rows.push_back(row);
    }
    owner.cpu_seconds += done[i].seconds;
    if (!owner.failure && failure_in(*owner.claim, done[i].table))
      shrink_first_failure(owner, options.seed);
  }
}

std::vector<ClaimResult> with_neighbours_tried(const std::vector<const Claim*>& claims,
                                               const CheckOptions& options) {
  std::vector<ClaimResult> results;
  results.reserve(claims.size());
  for (const Claim* claim : claims) results.push_back({claim});
  replay_kept(results, options);
  search_controls(results, options);
  return results;
}

}  // namespace

void search_controls(std::vector<ClaimResult>& results, const CheckOptions& options) {
  std::vector<Job> jobs;
  for (const ClaimResult& result : results) {
    const auto search = [&result, &options] {
      ClaimResult tried{.claim = result.claim, .sharpness = result.sharpness};
      SharpnessList found;
      // The first try also shows any inequality that has no kept instance.
      for (int attempt = 0; attempt < options.control_tries; ++attempt) {
        const std::uint64_t seed = derive_seed(options.seed, fmt::format("control/{}", attempt));
        for (const Record& row :
             rows_of_case(*tried.claim, {generate_instance(*tried.claim, seed, 0)}, 0).rows) {
          if (row.text("kind") == "claim") continue;
          const Sharpness seen = sharpness_of(row, false);
          const Sharpness* known = tried.sharpness.find(seen.target);
          if (known != nullptr && !known->refutation.empty()) continue;
          tried.sharpness.add(seen);
          found.add(seen);
        }
        if (neighbours_refuted(tried)) break;
      }
      return found.to_table();
    };
    jobs.push_back({fmt::format("control {} {} {:x}", result.claim->id, options.seed,
                                derive_seed(0, result.sharpness.to_table().to_csv())),
                    search, result.claim->revision});
  }
  const std::vector<JobResult> done = run_jobs(jobs, options.cache, "controls");
  for (std::size_t i = 0; i < done.size(); ++i) {
    results[i].sharpness.add(SharpnessList::from_table(done[i].table));
    results[i].cpu_seconds += done[i].seconds;
  }
}

std::vector<ClaimResult> check_claims(const std::vector<const Claim*>& claims,
                                      const CheckOptions& options) {
  const Stopwatch clock;
  std::vector<ClaimResult> results = with_neighbours_tried(claims, options);
  if (options.seconds <= 0) {
    add_cases(results, options.cases, options);
    std::for_each(results.begin(), results.end(), judge_pools);
    return results;
  }
  Progress progress("claims");
  const int batch = kCasesPerJob * (claims.size() < 8 ? 8 : 1);
  for (bool more = true; more;) {
    add_cases(results, batch, options);
    if (Cluster::rank() == 0) progress.update(clock.seconds() / options.seconds);
    more = Cluster::exchange(clock.seconds() < options.seconds ? "more" : "")[0] == "more" &&
           std::any_of(results.begin(), results.end(),
                       [](const ClaimResult& r) { return !r.failure; });
  }
  std::for_each(results.begin(), results.end(), judge_pools);
  return results;
}

ClaimResult replay(const std::string& token, const CheckOptions& options) {
  const std::size_t colon = token.find(':');
  if (colon == std::string::npos) throw InputError("a replay token is CLAIM:NAME=VALUE,...");
  const Claim& claim = *find_claims({token.substr(0, colon)})[0];
  const Instance instance = parse_instance(claim, token.substr(colon + 1));
  // Of the claim itself, only this instance is judged.
  ClaimResult result{.claim = &claim, .cases = 1};
  const ClaimResult usual = with_neighbours_tried({&claim}, options)[0];
  for (const Sharpness& worst : usual.sharpness.all()) {
    if (worst.target.kind != "claim") result.sharpness.add(worst);
  }
  result.evidence =
      run_jobs({{token, [&] { return rows_of_case(claim, instance, 0, true); }}}, {}, "")[0].table;
  for (const Record& row : result.evidence.rows) {
    result.sharpness.add(sharpness_of(row, true));
    if (row.integer("holds") == 1 || row.has("refutation")) continue;
    result.warnings.push_back(fmt::format(
        "'{}' fails here, but not nearby or not on fresh shots: that is rounding or luck",
        row.text("what")));
  }
  warn_if_it_varies(result, instance.to_string());
  result.failure = failure_in(claim, result.evidence);
  return result;
}

}  // namespace tdoped::detail
