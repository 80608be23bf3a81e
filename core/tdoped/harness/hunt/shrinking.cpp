#include <algorithm>
#include <cmath>

#include <fmt/format.h>

#include "tdoped/harness/claims/confirmation.h"
#include "tdoped/harness/hunt/climber.h"

namespace tdoped::detail {
namespace {

class Shrinker {
 public:
  Shrinker(const Claim& claim, Sharpness worst, const std::function<bool()>& go_on)
      : claim_(claim),
        worst_(std::move(worst)),
        instance_(parse_instance(claim, worst_.instance)),
        least_ratio_(worst_.refutation.empty() ? 0.999 * worst_.ratio
                                               : std::min(worst_.ratio, kClearlyRefuted)),
        go_on_(go_on) {}

  Sharpness run() {
    accept({instance_.parameters});
    shrink_parameters();
    for (const double unit : {0.0, 1.0, 0.1, 0.01, 0.001})
      round_draws(unit, 0, instance_.draws.size());
    return worst_;
  }

 private:
  bool accept(Instance simpler) {
    if (!go_on_()) return false;
    simpler.parameters = Steering(claim_, simpler.parameters, 1, rng_).parameters();
    Rng stream(simpler.parameters.integer("seed"));
    Evidence evidence;
    {
      const Tape tape(stream, simpler.draws);
      evidence = evaluate(claim_, simpler.parameters, stream);
      simpler.draws = tape.used();
      if (worst_.form == "probability" && simpler.draws.size() > tape.before_shots()) return false;
    }
    const Inequality* seen = find_inequality(evidence, worst_.target);
    if (seen == nullptr || closeness(*seen) < least_ratio_) return false;
    if (worst_.refutation.empty()) {
      if (seen->vacuous || !seen->holds() || !is_typical(claim_, simpler, worst_.target, *seen))
        return false;
    } else if (const auto refutation = confirmed_failure(claim_, simpler, worst_.target, *seen)) {
      worst_.refutation = *refutation;
    } else {
      return false;
    }
    worst_.ratio = closeness(*seen);
    worst_.instance = simpler.to_string();
    instance_ = std::move(simpler);
    return true;
  }

  bool accept(const std::string& name, const Value& value) {
    if (!instance_.parameters.has(name) || instance_.parameters.at(name) == value) return false;
    return accept({instance_.parameters.with({{name, value}}), instance_.draws});
  }

  void shrink_parameters() {
    const Record before = instance_.parameters;
    const Steering steering(claim_, before, 1, rng_);
    for (const auto& [name, kind, low, high, options] : steering.ranges()) {
      if (kind == Range::kChoice) {
        accept(name, options[0]);
      } else if (accept(name, low) || !instance_.parameters.has(name)) {
        continue;
      } else if (kind == Range::kReal) {
        for (const int digits : {1, 2, 3, 5}) {
          if (accept(name, fmt::format("{:.{}g}", instance_.parameters.number(name), digits)))
            break;
        }
      } else {
        for (double step = std::ceil((before.number(name) - low) / 2); step >= 1;) {
          const double smaller = instance_.parameters.number(name) - step;
          if (smaller < low || !accept(name, smaller)) step = std::floor(step / 2);
        }
      }
    }
  }

  /// To multiples of `unit`, or to zero: the whole range if that works, and else its halves.
  /// Halving stops at a thirty-second of the tape, so that the time lasts for every unit.
  void round_draws(double unit, std::size_t first, std::size_t last) {
    last = std::min(last, instance_.draws.size());
    if (first >= last) return;
    Instance simpler = instance_;
    for (std::size_t i = first; i < last; ++i) {
      double& entry = simpler.draws[i];
      entry = unit == 0 ? 0 : Tape::rounded(unit * std::round(entry / unit));
    }
    if (simpler.draws == instance_.draws || accept(std::move(simpler))) return;
    if (last - first <= std::max<std::size_t>(1, instance_.draws.size() / 32)) return;
    round_draws(unit, first, (first + last) / 2);
    round_draws(unit, (first + last) / 2, last);
  }

  const Claim& claim_;
  Sharpness worst_;
  Instance instance_;
  double least_ratio_;
  const std::function<bool()>& go_on_;
  Rng rng_{0};
};

}  // namespace

Sharpness shrunk(const Claim& claim, Sharpness worst, const std::function<bool()>& go_on) {
  return Shrinker(claim, std::move(worst), go_on).run();
}

}  // namespace tdoped::detail
