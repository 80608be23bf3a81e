#include "tdoped/harness/running/jobs.h"

#include <atomic>
#include <exception>

#include <fmt/format.h>
#include <nlohmann/json.hpp>
#include <omp.h>

#include "tdoped/base/interrupt.h"
#include "tdoped/base/progress.h"
#include "tdoped/base/random.h"
#include "tdoped/harness/running/cluster.h"
#include "tdoped/harness/running/provenance.h"
#include "tdoped/io/files.h"

namespace tdoped::detail {
namespace {

using Json = nlohmann::json;

/// {key, seconds, table}, from the cache if it has a sound entry.
Json fetch_or_compute(const Job& job, const std::filesystem::path& cache) {
  check_interrupt();
  const std::string key = job.revision && !cache.empty() ? job.key + " " + job.revision() : job.key;
  std::filesystem::path path;
  if (!cache.empty()) {
    path = cache / program_digest() / fmt::format("{:016x}.json", derive_seed(0, key));
    if (std::filesystem::exists(path)) {
      Json entry = Json::parse(read_bytes(path, kMaxTextBytes), nullptr, false);
      if (entry.is_object() && entry["key"] == key && entry["table"].is_string() &&
          entry["seconds"].is_number()) {
        return entry;
      }
    }
  }
  const Stopwatch clock;
  Json entry{{"key", key}, {"table", job.compute().to_csv()}};
  entry["seconds"] = clock.seconds();
  check_interrupt();  // What was cut short must not be remembered.
  if (!cache.empty())
    write_atomically(path, entry.dump(-1, ' ', false, Json::error_handler_t::replace));
  return entry;
}

}  // namespace

std::vector<JobResult> run_jobs(const std::vector<Job>& jobs, const std::filesystem::path& cache,
                                const std::string& label) {
  const int ranks = Cluster::size();
  const int rank = Cluster::rank();
  const int count = (static_cast<int>(jobs.size()) + ranks - 1 - rank) / ranks;
  std::vector<Json> mine(count);
  std::vector<std::exception_ptr> failures(count);
  std::atomic<int> done = 0;
  std::atomic<bool> failed = false;
  Progress progress(label);
#pragma omp parallel for schedule(dynamic)
  for (int i = 0; i < count; ++i) {
    if (failed) continue;
    omp_set_num_threads(1);
    try {
      mine[i] = fetch_or_compute(jobs[rank + i * ranks], cache);
      if (rank == 0 && !label.empty()) progress.update(static_cast<double>(++done) / count);
    } catch (...) {
      failures[i] = std::current_exception();
      failed = true;
    }
  }
  for (const std::exception_ptr& failure : failures) {
    if (failure) std::rethrow_exception(failure);
  }

  std::vector<JobResult> results(jobs.size());
  const std::vector<std::string> shares =
      Cluster::exchange(Json(mine).dump(-1, ' ', false, Json::error_handler_t::replace));
  for (std::size_t from = 0; from < shares.size(); ++from) {
    std::size_t place = from;
    for (const Json& entry : Json::parse(shares[from])) {
      results.at(place) = {Table::from_csv(entry["table"]), entry["seconds"]};
      place += shares.size();
    }
  }
  return results;
}

}  // namespace tdoped::detail
