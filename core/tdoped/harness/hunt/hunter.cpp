#include "tdoped/harness/hunt/hunter.h"

#include <algorithm>
#include <sstream>

#include <fmt/format.h>
#include <omp.h>

#include "tdoped/base/progress.h"
#include "tdoped/harness/hunt/climber.h"
#include "tdoped/harness/running/cluster.h"
#include "tdoped/harness/running/jobs.h"

namespace tdoped::detail {
namespace {

/// Ordinary cases come first, since only they can show a failure that is rare or tiny.
constexpr int kFirstCases = 5;
/// A job's seconds double from round to round, so that an easy refutation comes at once.
constexpr double kFirstSlice = 0.1;
constexpr double kLongestSlice = 4;
/// The share of the time that is left for shrinking, and the seconds that a counterexample gets.
constexpr double kShrinkingShare = 0.04;
constexpr double kSecondsForAFailure = 3;

std::function<bool()> for_seconds(double seconds) {
  return [clock = Stopwatch(), seconds] { return clock.seconds() < seconds; };
}

class Hunter {
 public:
  Hunter(const std::vector<const Claim*>& claims, const HuntOptions& options)
      : options_(options),
        results_(check_claims(
            claims, {options.seed, kFirstCases, 0, {}, options.kept, /*control_tries=*/1})),
        at_start_(results_) {}

  std::vector<ClaimResult> run() {
    Progress progress("hunt");
    for (int round = 0; climb_one_round(round); ++round) {
      if (Cluster::rank() == 0) progress.update(clock_.seconds() / options_.seconds);
    }
    shrink_what_is_new();
    search_controls(results_, {.seed = options_.seed});
    for (const ClaimResult& result : results_) options_.keep(*result.claim, result.to_keep());
    return results_;
  }

 private:
  /// Rank 0's, so that all ranks make the same jobs.
  [[nodiscard]] std::pair<std::size_t, double> workers_and_seconds_left() const {
    const double left = (1 - kShrinkingShare) * options_.seconds - clock_.seconds();
    std::istringstream said(
        Cluster::exchange(fmt::format("{} {}", omp_get_max_threads() * Cluster::size(), left))[0]);
    std::pair<std::size_t, double> result;
    said >> result.first >> result.second;
    return result;
  }

  bool climb_one_round(int round) {
    std::vector<ClaimResult*> open;
    for (ClaimResult& result : results_) {
      if (!result.failure) open.push_back(&result);
    }
    const auto [workers, left] = workers_and_seconds_left();
    if (open.empty() || (left < 0.01 && round > 0)) return false;
    const std::size_t turns = (open.size() + workers - 1) / workers;
    const double slice = std::min({std::ldexp(kFirstSlice, std::min(round, 10)), kLongestSlice,
                                   left / static_cast<double>(turns)});
    std::vector<Job> jobs;
    std::vector<ClaimResult*> owners;
    for (std::size_t i = 0; i < turns * workers; ++i) {
      const ClaimResult* owner = owners.emplace_back(open[(i + round) % open.size()]);
      // The count of earlier cases gives a resumed hunt new streams.
      const std::string key =
          fmt::format("hunt {} {} {} {}", owner->claim->id, owner->hunted_cases(), round, i);
      jobs.push_back({key, [owner, slice, seed = derive_seed(options_.seed, key)] {
                        return Climber(*owner->claim, owner->sharpness, seed, for_seconds(slice))
                            .run()
                            .to_table();
                      }});
    }
    const std::vector<JobResult> done = run_jobs(jobs, {}, "");
    for (std::size_t i = 0; i < done.size(); ++i) {
      owners[i]->add_hunted(SharpnessList::from_table(done[i].table));
      owners[i]->cpu_seconds += done[i].seconds;
    }
    for (const ClaimResult* result : open) options_.keep(*result->claim, result->to_keep());
    return true;
  }

  void shrink_what_is_new() {
    std::vector<std::pair<ClaimResult*, Sharpness>> fresh;
    for (std::size_t i = 0; i < results_.size(); ++i) {
      for (const Sharpness& worst : results_[i].sharpness.all()) {
        const Sharpness* before = at_start_[i].sharpness.find(worst.target);
        if (worst.instance.empty() || (worst.form == "identity" && worst.refutation.empty()) ||
            (before != nullptr && before->instance == worst.instance))
          continue;
        fresh.emplace_back(&results_[i], worst);
      }
    }
    const double each = kShrinkingShare * options_.seconds * omp_get_max_threads() /
                        static_cast<double>(fresh.size());
    std::vector<Job> jobs;
    for (const auto& [owner, worst] : fresh) {
      const bool is_failure = worst.target.kind == "claim" && !worst.refutation.empty();
      jobs.push_back({"shrink", [claim = owner->claim, start = worst,
                                 seconds = is_failure ? kSecondsForAFailure : each] {
                        SharpnessList list;
                        list.add(shrunk(*claim, start, for_seconds(seconds)));
                        return list.to_table();
                      }});
    }
    const std::vector<JobResult> done = run_jobs(jobs, {}, "");
    for (std::size_t i = 0; i < done.size(); ++i) {
      ClaimResult& owner = *fresh[i].first;
      owner.sharpness.replace(SharpnessList::from_table(done[i].table).all()[0]);
      owner.take_failure_from_sharpness();
    }
  }

  const HuntOptions& options_;
  Stopwatch clock_;
  std::vector<ClaimResult> results_;
  std::vector<ClaimResult> at_start_;
};

}  // namespace

std::vector<ClaimResult> hunt_claims(const std::vector<const Claim*>& claims,
                                     const HuntOptions& options) {
  return Hunter(claims, options).run();
}

}  // namespace tdoped::detail
