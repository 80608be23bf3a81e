// How soon a hunt refutes each tight bound once its constant is cut by 5%.
// Usage: hunt_power [SEEDS [SECONDS [ID...]]]
#include <algorithm>

#include <fmt/format.h>

#include "harness/known_inequalities.h"

#include "tdoped/base/progress.h"
#include "tdoped/harness/hunt/hunter.h"
#include "tdoped/harness/registry.h"

namespace tdoped {
namespace {

void measure(const Claim& claim, const std::string& what, int seeds, double seconds) {
  const Claim cut = with_constant_cut(claim, what, 0.95);
  std::vector<double> times;
  for (int seed = 1; seed <= seeds; ++seed) {
    const detail::Stopwatch clock;
    const bool refuted = detail::hunt_claims({&cut}, {static_cast<std::uint64_t>(seed), seconds})[0]
                             .failure.has_value();
    if (refuted) times.push_back(clock.seconds());
  }
  fmt::print("{:>3} of {}{:>10.2f}{:>10.2f}  {}: {}\n", times.size(), seeds, median(times),
             quantile(times, 1), claim.id, what);
  std::fflush(stdout);
}

void measure_all(const std::vector<std::string>& words) {
  const int seeds = words.empty() ? 10 : std::stoi(words[0]);
  const double seconds = words.size() < 2 ? 60 : std::stod(words[1]);
  const auto is_wanted = [&](const Claim& claim) {
    return words.size() < 3 || std::count(words.begin() + 2, words.end(), claim.id) > 0;
  };
  fmt::print("{:>9}{:>10}{:>10}\n", "refuted", "median s", "longest");
  for (const Claim& claim : known_inequalities()) {
    if (is_wanted(claim)) measure(claim, claim.id, seeds, seconds);
  }
  for (const Claim* claim : detail::find_claims()) {
    const detail::SharpnessList kept = detail::kept_instances(*claim, "");
    for (const detail::Sharpness& worst : kept.all()) {
      if (is_wanted(*claim) && worst.target.kind == "claim" && worst.form == "inequality" &&
          worst.ratio >= detail::kTight)
        measure(*claim, worst.target.what, seeds, seconds);
    }
  }
}

}  // namespace
}  // namespace tdoped

// NOLINTNEXTLINE(bugprone-exception-escape)
int main(int count, char** words) { tdoped::measure_all({words + 1, words + count}); }
