#include "tdoped/impurity/variational/filling_race.h"

#include <algorithm>
#include <optional>
#include <set>

#include <fmt/format.h>

#include "tdoped/base/interrupt.h"
#include "tdoped/base/parallel.h"
#include "tdoped/impurity/variational/fillings.h"

namespace tdoped::detail::variational {
namespace {

constexpr Index kFirstHeat = 64;
constexpr Index kSettledHeat = 4096;
constexpr Index kLastHeat = 65536;
/// A runner drops out if it cannot win with so many times the gain that it is expected to make.
constexpr double kBenefitOfDoubt = 6;

double expected_energy(const Expansion& runner) { return runner.energy() - runner.outlook().gain; }

class Race {
 public:
  Race(const Star& star, const RaceRules& rules) : star_(star), rules_(rules) {}

  /// Grows the runners and the newcomers to `size`, and then the neighbours of each new leader.
  void run_heat(Index size, std::vector<Indices> newcomers) {
    do {
      enter(newcomers);
      for (Index heat = kFirstHeat; heat <= size; heat *= 4) {
        grow(heat);
        drop_losers(heat);
      }
      newcomers = neighbours(star_, rules_.sector, leader().filling());
      std::erase_if(newcomers, [&](const Indices& filling) { return tried_.contains(filling); });
    } while (!newcomers.empty() && !rules_.deadline.passed());
  }

  [[nodiscard]] const Expansion& leader() const { return runners_.front(); }
  [[nodiscard]] std::size_t runners() const { return runners_.size(); }

 private:
  void enter(const std::vector<Indices>& fillings) {
    std::vector<std::optional<Expansion>> entrants(fillings.size());
    if (fillings.empty()) return;
    const double each = entrants[0].emplace(star_, fillings[0], rules_.accuracy).fixed_bytes();
    if (runners_.empty() && !rules_.deadline.passed()) {  // Later newcomers are few.
      rules_.memory.require(rules_.bytes_held + static_cast<double>(fillings.size()) * each,
                            fmt::format("comparing {} fillings", fillings.size()));
    }
    parallel_for(std::ssize(fillings), true, [&](Index k) {
      if (k > 0 && !rules_.deadline.passed())
        entrants[k].emplace(star_, fillings[k], rules_.accuracy);
    });
    tried_.insert(fillings.begin(), fillings.end());
    for (std::optional<Expansion>& entrant : entrants) {
      check_interrupt();
      if (entrant) runners_.push_back(std::move(*entrant));
    }
  }

  void grow(Index size) {
    const double bytes_each =
        (rules_.memory.bytes() - rules_.bytes_held) / static_cast<double>(runners_.size());
    parallel_for(std::ssize(runners_), size < 16384, [&](Index k) {
      const double room =
          (bytes_each - runners_[k].fixed_bytes()) / runners_[k].bytes_per_determinant();
      runners_[k].grow_to(static_cast<Index>(std::min(room, static_cast<double>(size))),
                          rules_.deadline);
    });
  }

  /// Puts the leader first, and returns the energy that the others must be able to reach.
  double find_leader() {
    std::iter_swap(runners_.begin(), std::ranges::min_element(runners_, {}, expected_energy));
    return std::ranges::min_element(runners_, {}, &Expansion::energy)->energy() +
           kBenefitOfDoubt * rules_.accuracy;
  }

  void drop_losers(Index heat) {
    double bar = find_leader();
    const auto lags = [&](const Expansion& runner) {
      return runner.energy() - kBenefitOfDoubt * runner.outlook().gain > bar;
    };
    // A runner may lag only because its start was poor.
    parallel_for(std::ssize(runners_), true, [&](Index k) {
      if (lags(runners_[k]) && !rules_.deadline.passed() && runners_[k].floor() < bar) {
        runners_[k].try_random_start(bar, rules_.deadline);
      }
    });
    bar = find_leader();
    std::stable_sort(runners_.begin() + 1, runners_.end(),
                     [](const auto& a, const auto& b) { return a.energy() < b.energy(); });
    // Early gains can be far too low, so the first few of those that lag go on too.
    auto spared = static_cast<int>(std::sqrt(kSettledHeat) / std::sqrt(heat)) - 1;
    const RealVector filling = leader().mean_filling();
    std::vector<Expansion> kept;
    for (Expansion& runner : runners_) {
      check_interrupt();
      // The interaction may join fillings, so that two runners become one state.
      const bool twin = heat >= kSettledHeat && (runner.mean_filling() - filling).norm() < 0.05;
      const bool stays =
          lags(runner) ? spared > 0 && !runner.converged() && runner.floor() < bar : !twin;
      if (lags(runner) && stays) --spared;
      if (kept.empty() || stays) kept.push_back(std::move(runner));
    }
    runners_ = std::move(kept);
  }

  const Star& star_;
  const RaceRules& rules_;
  std::vector<Expansion> runners_;
  std::set<Indices> tried_;
};

}  // namespace

RaceResult race_fillings(const Star& star, const RaceRules& rules) {
  Race race(star, rules);
  race.run_heat(kFirstHeat, likely_fillings(star, rules.sector));
  // The later heats leave half of the time to the winner.
  for (Index size = 4 * kFirstHeat;
       size <= kLastHeat && race.runners() > 1 && rules.deadline.left() > rules.deadline.elapsed();
       size *= 4) {
    rules.progress(race.leader());
    race.run_heat(size, {});
  }
  const bool hurried =
      rules.deadline.passed() && !neighbours(star, rules.sector, race.leader().filling()).empty();
  return {race.leader(), race.runners() > 1 || hurried};
}

}  // namespace tdoped::detail::variational
