#pragma once

#include <algorithm>
#include <functional>

#include <benchmark/benchmark.h>

#include "tdoped/base/progress.h"

namespace tdoped {

inline double seconds_of(const std::function<void()>& work) {
  const detail::Stopwatch clock;
  work();
  return clock.seconds();
}

/// Runs the two in turn, so that both meet the same machine, and reports the best time of each.
inline void side_by_side(benchmark::State& state, const std::function<void()>& baseline,
                         const std::function<void()>& ours) {
  double best_baseline = 1e300;
  double best = 1e300;
  for ([[maybe_unused]] const auto iteration : state) {
    best_baseline = std::min(best_baseline, seconds_of(baseline));
    const double seconds = seconds_of(ours);
    best = std::min(best, seconds);
    state.SetIterationTime(seconds);
  }
  state.counters["baseline_s"] = best_baseline;
  state.counters["best_s"] = best;
  state.counters["ratio"] = best_baseline / best;
}

/// Its name depends on the library's version.
using Registered =
    decltype(benchmark::RegisterBenchmark("", std::declval<void (*)(benchmark::State&)>()));

inline void in_turns(Registered benchmark) {
  benchmark->UseManualTime()->Iterations(3)->Unit(benchmark::kMillisecond);
}

inline void once(Registered benchmark) {
  benchmark->UseRealTime()->Iterations(1)->Unit(benchmark::kMillisecond);
}

}  // namespace tdoped
