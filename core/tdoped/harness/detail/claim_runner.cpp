#include "tdoped/harness/detail/claim_runner.h"

#include <algorithm>
#include <map>

#include <fmt/core.h>

#include "tdoped/base/errors.h"
#include "tdoped/harness/detail/cluster.h"
#include "tdoped/harness/detail/instances.h"
#include "tdoped/harness/detail/jobs.h"
#include "tdoped/harness/detail/progress.h"
#include "tdoped/harness/detail/registry.h"
#include "tdoped/learning/confidence.h"

namespace tdoped::detail {
namespace {

constexpr int kCasesPerJob = 5;
/// Instances tried against a control or a printed form before it counts as surviving.
constexpr int kMostRefutingTries = 500;
/// Past this many cases, only the rows that fail or set a record are kept.
constexpr int kCasesKeptWhole = 1000;

Record row_of(const std::string& kind, const Record& instance, const Inequality& inequality) {
  const double ratio = inequality.measured == 0 ? 0 : inequality.measured / inequality.bound;
  Record row{{"kind", kind},
             {"what", inequality.what},
             {"instance", instance.to_string()},
             {"measured", inequality.measured},
             {"bound", inequality.bound},
             {"ratio", ratio < 1e300 ? ratio : 1e300},
             {"holds", inequality.holds()}};
  if (inequality.trials == 0) return row;
  return row.with({{"failures", inequality.failures},
                   {"trials", inequality.trials},
                   {"delta", inequality.delta}});
}

Table rows_of_case(const Claim& claim, const Record& instance, int number) {
  const Evidence evidence = evaluate(claim, instance);
  Table table;
  for (const auto& [kind, findings] :
       {std::pair("claim", &evidence.claim), std::pair("control", &evidence.control),
        std::pair("printed", &evidence.printed)}) {
    for (const Inequality& inequality : findings->all()) {
      table.rows.push_back(Record{{"case", number}}.with(row_of(kind, instance, inequality)));
    }
  }
  return table;
}

void append(Table& table, const Table& more) {
  table.rows.insert(table.rows.end(), more.rows.begin(), more.rows.end());
}

/// For each inequality of the control and of the printed form, a row that refutes it if any does.
/// The search has a stream of its own, so that it does not depend on the number of cases.
Table search_refutations(const Claim& claim, std::uint64_t seed) {
  std::map<std::string, Record> best;
  const auto is_refuted = [](const auto& entry) { return entry.second.integer("holds") == 0; };
  for (int attempt = 0; attempt < kMostRefutingTries; ++attempt) {
    const Record instance =
        generate_instance(claim, derive_seed(seed, fmt::format("control/{}", attempt)), 0);
    for (const Record& row : rows_of_case(claim, instance, attempt).rows) {
      if (row.text("kind") == "claim") continue;
      const auto place = best.try_emplace(row.text("kind") + row.text("what"), row).first;
      if (!is_refuted(*place)) place->second = row;
    }
    const bool has_all = !best.empty() && best.begin()->first.starts_with("control") &&
                         (claim.correction.empty() || best.rbegin()->first.starts_with("printed"));
    if (has_all && std::all_of(best.begin(), best.end(), is_refuted)) break;
  }
  Table table;
  for (const auto& entry : best) table.rows.push_back(entry.second);
  return table;
}

Counterexample counterexample(const Claim& claim, const Record& row) {
  return {claim.id + ":" + row.text("instance"),
          fmt::format("{}: measured {:.6g}, bound {:.6g}", row.text("what"),
                      row.at("measured").number(), row.at("bound").number())};
}

std::optional<Counterexample> failure_in(const Claim& claim, const Table& rows) {
  const Table failed = rows.where({{"kind", "claim"}, {"holds", 0}});
  if (failed.rows.empty()) return std::nullopt;
  return counterexample(claim, failed.rows[0]);
}

void shrink_first_failure(ClaimResult& result, std::uint64_t seed) {
  const Claim& claim = *result.claim;
  const Table failed = result.evidence.where({{"kind", "claim"}, {"holds", 0}});
  if (failed.rows.empty()) return;
  result.failure = counterexample(claim, failed.rows[0]);
  shrink_instance(claim, seed, failed.rows[0].integer("case"), [&](const Record& instance) {
    const std::optional<Counterexample> smaller =
        failure_in(claim, rows_of_case(claim, instance, 0));
    if (smaller) result.failure = smaller;
    return smaller.has_value();
  });
}

std::vector<ClaimResult> refute_neighbours(const std::vector<const Claim*>& claims,
                                           const CheckOptions& options) {
  std::vector<Job> jobs;
  jobs.reserve(claims.size());
  for (const Claim* claim : claims) {
    jobs.push_back({fmt::format("control {} {}", claim->id, options.seed),
                    [claim, &options] { return search_refutations(*claim, options.seed); }});
  }
  std::vector<ClaimResult> results;
  for (const auto& [table, seconds] : run_jobs(jobs, options.cache, "controls")) {
    ClaimResult result{.claim = claims[results.size()], .cpu_seconds = seconds};
    const auto all_refuted = [&rows = table](const char* kind) {
      return rows.where({{"kind", kind}}).distinct("holds") == std::vector<Value>{0};
    };
    result.control_refuted = all_refuted("control");
    result.printed_refuted = all_refuted("printed");
    for (const Record& row : table.where({{"kind", "printed"}, {"holds", 0}}).rows) {
      result.against_print.push_back(counterexample(*result.claim, row));
    }
    results.push_back(std::move(result));
  }
  return results;
}

/// The trials of one statement of probability, over all cases that are kept whole.
struct Pool {
  std::string what;
  std::string worst_instance;
  Shots most_failures = -1;
  Shots failures = 0;
  Shots trials = 0;
  double allowed_failures = 0;

  [[nodiscard]] double delta() const { return allowed_failures / static_cast<double>(trials); }
};

std::vector<Pool> pooled_trials(const Table& evidence) {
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

/// Independent trials with unequal rates have a lighter tail than a binomial with their mean rate
/// (Hoeffding, 1956), so the same exact test applies to a pool.
void judge_pools(ClaimResult& result) {
  for (const Pool& pool : pooled_trials(result.evidence)) {
    if (result.failure ||
        rate_lower_bound(pool.failures, pool.trials, Findings::kFalseAlarm) <= pool.delta())
      continue;
    result.failure = {result.claim->id + ":" + pool.worst_instance,
                      fmt::format("{}: {} of {} trials failed over all cases, where {:.3g} may; no "
                                  "one case refutes it, and this is the worst",
                                  pool.what, pool.failures, pool.trials, pool.allowed_failures)};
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
      jobs.push_back(
          {fmt::format("cases {} {} {}..{}", claim->id, options.seed, first, last), [=] {
             Table table;
             for (int i = first; i < last; ++i) {
               append(table, rows_of_case(*claim, generate_instance(*claim, options.seed, i), i));
             }
             return table;
           }});
      owners.push_back(&result);
    }
  }
  std::vector<JobResult> done = run_jobs(jobs, options.cache, options.seconds > 0 ? "" : "claims");
  for (std::size_t i = 0; i < done.size(); ++i) {
    ClaimResult& owner = *owners[i];
    if (!done[i].table.rows.empty() && done[i].table.rows[0].integer("case") >= kCasesKeptWhole) {
      std::erase_if(done[i].table.rows,
                    [record = std::min(1.0, owner.worst_ratio())](const Record& row) {
                      return row.text("kind") != "claim" ||
                             (row.integer("holds") == 1 && row.number("ratio") <= record);
                    });
    }
    append(owner.evidence, done[i].table);
    owner.cpu_seconds += done[i].seconds;
    if (!owner.failure && failure_in(*owner.claim, done[i].table))
      shrink_first_failure(owner, options.seed);
  }
}

}  // namespace

std::string ClaimResult::verdict() const {
  const bool corrects = !claim->correction.empty();
  if (failure || !control_refuted || (corrects && !printed_refuted)) return "failed";
  if (!claim->assumption.empty()) return "conditional";
  return corrects ? "corrected" : "holds";
}

double ClaimResult::worst_ratio() const {
  double worst = 0;
  for (const Record& row : evidence.rows) {
    if (row.text("kind") == "claim") worst = std::max(worst, row.number("ratio"));
  }
  return worst;
}

std::string ClaimResult::failure_rate() const {
  const std::vector<Pool> pools = pooled_trials(evidence);
  if (pools.empty()) return "";
  const Pool& pool = pools[0];
  return fmt::format("{}/{}, in [{:.2g}, {:.2g}] against {:.2g}", pool.failures, pool.trials,
                     rate_lower_bound(pool.failures, pool.trials, 0.025),
                     rate_upper_bound(pool.failures, pool.trials, 0.025), pool.delta());
}

std::vector<ClaimResult> check_claims(const std::vector<const Claim*>& claims,
                                      const CheckOptions& options) {
  const Stopwatch clock;
  std::vector<ClaimResult> results = refute_neighbours(claims, options);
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
  const std::vector<const Claim*> claims = find_claims({token.substr(0, colon)});
  const Record instance = parse_instance(*claims[0], token.substr(colon + 1));
  ClaimResult result = refute_neighbours(claims, options)[0];
  result.cases = 1;
  result.evidence =
      run_jobs({{token, [&] { return rows_of_case(*claims[0], instance, 0); }}}, {}, "")[0].table;
  result.failure = failure_in(*claims[0], result.evidence);
  return result;
}

}  // namespace tdoped::detail
