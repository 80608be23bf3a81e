#include "tdoped/harness/claims/confirmation.h"

#include <algorithm>
#include <cmath>

#include <fmt/format.h>

#include "tdoped/harness/claims/instance.h"
#include "tdoped/learning/confidence.h"

namespace tdoped::detail {
namespace {

constexpr double kShake = 1e-4;
constexpr double kSlightShake = 1e-8;
constexpr int kShakes = 16;
/// For an excess that could be one unit in the last place, which repeats by chance.
constexpr int kShakesNearRounding = 128;
constexpr int kMostFreshRuns = 64;

/// Every draw and every real parameter, moved by about `size`.
Instance shaken(const Claim& claim, Instance instance, double size, Rng& rng) {
  for (double& entry : instance.draws) entry += size * rng.normal();
  const Steering steering(claim, instance.parameters, 1, rng);
  Record wanted = instance.parameters;
  for (const Range& range : steering.ranges()) {
    if (range.kind != Range::kReal) continue;
    wanted.set(range.name, wanted.number(range.name) * std::exp(size * rng.normal()));
  }
  instance.parameters = Steering(claim, wanted, 1, rng).parameters();
  return instance;
}

/// A true failure is still there nearby, where no draw is exactly 0 or equal to another. And its
/// excess is smooth, while rounding error changes wholly with the last digits of the input.
bool survives_shaking(const Claim& claim, const Instance& instance, const Target& target,
                      const Inequality& seen, Rng& rng) {
  const double excess = seen.measured - seen.bound;
  const bool finite = std::isfinite(excess);
  if (finite && excess <= 1e-9 * std::abs(seen.bound)) return false;
  const int shakes = seen.identity || excess < 1e-6 ? kShakesNearRounding : kShakes;
  for (int shake = 0; shake < shakes; ++shake) {
    const bool slightly = shake % 2 == 1;
    const double size = slightly ? kSlightShake : kShake;
    const Evidence evidence = evaluate(claim, shaken(claim, instance, size, rng), size);
    const Inequality* nearby = find_inequality(evidence, target);
    if (nearby == nullptr || nearby->holds()) return false;
    const double nearby_excess = nearby->measured - nearby->bound;
    if (finite && slightly && !(std::abs(nearby_excess - excess) <= 0.01 * excess)) return false;
  }
  return true;
}

/// The exact binomial test, on trials that the search has not seen, and beside any exact zeros.
std::optional<std::string> fails_on_fresh_shots(const Claim& claim, const Instance& instance,
                                                const Target& target, Rng& rng) {
  // The draws may have chosen the state of a first trial, so each run is forgiven one failure.
  const Shots forgiven = instance.draws.empty() ? 0 : 1;
  Shots failures = 0;
  Shots trials = 0;
  double allowed = 0;
  for (int run = 0; run < kMostFreshRuns; ++run) {
    const Instance nearby =
        instance.draws.empty() ? instance : shaken(claim, instance, kShake, rng);
    const Evidence evidence = evaluate(claim, nearby.with_seed(rng.bits()), kShake);
    const Inequality* fresh = find_inequality(evidence, target);
    if (fresh == nullptr || fresh->trials == 0) break;
    failures += std::max<Shots>(0, fresh->failures - forgiven);
    trials += fresh->trials;
    allowed += fresh->delta * static_cast<double>(fresh->trials);
    if (static_cast<double>(failures) <= allowed) break;
    if (rate_lower_bound(failures, trials, Findings::kFalseAlarm / kMostFreshRuns) >
        allowed / static_cast<double>(trials)) {
      return fmt::format("{}: {} of {} fresh trials failed, where {:.3g} may", target.what,
                         failures, trials, allowed);
    }
  }
  return std::nullopt;
}

}  // namespace

bool is_suspect(const Inequality& inequality) {
  return !inequality.holds() || static_cast<double>(inequality.failures) >
                                    inequality.delta * static_cast<double>(inequality.trials);
}

std::optional<std::string> confirmed_failure(const Claim& claim, const Instance& instance,
                                             const Target& target, const Inequality& seen) {
  if (!is_suspect(seen)) return std::nullopt;
  Rng rng(derive_seed(0, instance.to_string()));
  if (seen.trials > 0) return fails_on_fresh_shots(claim, instance, target, rng);
  if (!survives_shaking(claim, instance, target, seen, rng)) return std::nullopt;
  return describe(seen);
}

bool is_typical(const Claim& claim, const Instance& instance, const Target& target,
                const Inequality& seen) {
  if (instance.draws.empty() || seen.identity) return true;
  Rng rng(0);
  const Evidence evidence = evaluate(claim, shaken(claim, instance, 1e-6, rng));
  const Inequality* nearby = find_inequality(evidence, target);
  return nearby != nullptr &&
         closeness(*nearby) >= closeness(seen) - 0.1 * std::abs(closeness(seen));
}

std::string describe(const Inequality& inequality) {
  return fmt::format("{}: measured {:.6g}, bound {:.6g}", inequality.what, inequality.measured,
                     inequality.bound);
}

}  // namespace tdoped::detail
