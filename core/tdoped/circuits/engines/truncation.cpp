#include "tdoped/circuits/engines/truncation.h"

#include <algorithm>
#include <utility>

#include <fmt/format.h>

#include "tdoped/base/errors.h"
#include "tdoped/base/interrupt.h"

namespace tdoped::detail {
namespace {

/// The part of the budget that goes, in equal shares, to modes that are hardly worth keeping.
constexpr double kPartForCrumbs = 0.1;

double weight_for(double distance) { return std::max(distance * distance, kRoundingWeight); }

}  // namespace

Pass::Pass(GateEngine& engine, PassPlan plan, const SimulationOptions& options)
    : engine_(engine), plan_(std::move(plan)), options_(options) {}

void Pass::spend(double weight) {
  bound_ += std::sqrt(weight);
  weight_ += weight;
}

bool Pass::may_go_on() {
  const double rounding = std::sqrt(kRoundingWeight) * static_cast<double>(gate_ + 1);
  if (bound_ <= plan_.budget + rounding) return true;
  if (!plan_.must_finish || (cap_has_cost_ && plan_.cap < plan_.top)) return false;
  plan_.cap = plan_.top;
  return true;
}

bool Pass::fits_next() {
  if (plan_.large_bytes < options_.memory.bytes()) {
    try {
      engine_.apply_next(MemoryLimit(plan_.large_bytes));
      return true;
    } catch (const LimitError&) {
      plan_.large_bytes = INFINITY;
    }
    plan_.before_large_core(2 * fallen_modes_ > engine_.core_modes());
  }
  try {
    engine_.apply_next(options_.memory);
    return true;
  } catch (const LimitError& error) {
    shortage_ = fmt::format("{}, {}", place_of(*engine_.gates()[gate_]), error.what());
    return false;
  }
}

void Pass::cut_to(int modes) {
  if (engine_.core_modes() <= modes) return;
  engine_.occupations(1);
  spend(engine_.drop(engine_.core_modes() - modes, kRoundingWeight));
}

// A gate on four Majoranas fits after two cuts, if it ever does. A wider one is left out.
bool Pass::apply_next() {
  for (int cuts = 0; !fits_next(); ++cuts) {
    if (cuts == 2 || engine_.core_modes() == 0) {
      spend(std::pow(engine_.skip_next(), 2));
      break;
    }
    cut_to(std::max(0, engine_.core_modes() - 2));
    if (!may_go_on()) return false;
  }
  return may_go_on();
}

bool Pass::cut_to_cap() {
  const int modes = engine_.core_modes();
  const double share = left() / static_cast<double>(engine_.gates().size() - gate_);
  double weight = weight_for(modes <= options_.exact_modes ? 0 : kPartForCrumbs * share);
  int forced = std::max(0, modes - plan_.cap);
  const bool compelled = plan_.must_finish && modes > plan_.top;
  const double affordable = forced > 0 ? weight_for(left()) : weight;
  const RealVector occupations = engine_.occupations(compelled ? 1 : affordable);
  // Dropping modes costs at least the root of the largest of their occupations.
  const bool too_dear = forced > 0 && (occupations.size() == 0 ||
                                       occupations[forced - 1] > weight_for(left()) + 1e-13);
  if (too_dear && (plan_.cap < plan_.top ? cap_has_cost_ : !plan_.must_finish)) return false;
  const bool raise = too_dear && plan_.cap < plan_.top;
  if (raise) {
    forced = compelled ? modes - plan_.top : 0;
    weight = weight_for(share);
  }
  const double dropped = occupations.size() == 0 ? 0 : engine_.drop(forced, weight);
  spend(dropped);
  if (raise) {
    plan_.cap = std::clamp(engine_.core_modes(), plan_.cap, plan_.top);
  } else if (dropped > weight) {
    cap_has_cost_ = true;
  }
  return may_go_on();
}

bool Pass::run() {
  engine_.restart();
  const std::size_t count = engine_.gates().size();
  for (gate_ = 0; gate_ < count; ++gate_) {
    check_interrupt();
    const int before = engine_.core_modes();
    if (plan_.gives_way && plan_.gives_way(count - gate_, before)) return false;
    if (!apply_next() || (gate_ + 1 < count && !cut_to_cap())) return false;
    if (!cap_has_cost_) fallen_modes_ += std::max(0, before - engine_.core_modes());
    options_.progress(static_cast<double>(gate_ + 1) / static_cast<double>(count));
  }
  if (count > 0) {
    if (engine_.core_modes() > engine_.most_modes(options_.memory)) {
      shortage_ = fmt::format("{}, the last, a core of {} modes is over the memory limit",
                              place_of(*engine_.gates().back()), engine_.core_modes());
    }
    cut_to(std::min(plan_.top, engine_.most_modes(options_.memory)));
  } else {
    cut_to(plan_.top);
  }
  return may_go_on();
}

void Pass::spend_the_rest(int modes) {
  if (engine_.core_modes() <= modes) return;
  double weight = weight_for(left());
  const RealVector occupations = engine_.occupations(weight);
  if (occupations.size() == 0) return;
  // The sum of the occupations bounds the weight of those modes together.
  const double enough = occupations.head(engine_.core_modes() - modes).cwiseAbs().sum();
  if (modes > 0) weight = std::clamp(enough, kRoundingWeight, weight);
  spend(engine_.drop(0, weight));
}

}  // namespace tdoped::detail
