#include "tdoped/impurity/detail/variational/filling_race.h"

#include <algorithm>
#include <optional>
#include <set>

#include "tdoped/base/detail/parallel.h"

namespace tdoped::detail::variational {
namespace {

constexpr std::size_t kFewFillings = 128;
constexpr Index kFirstHeat = 64;
constexpr Index kLastHeat = 65536;
/// A runner drops out if it cannot win with so many times the gain that it is expected to make.
constexpr double kBenefitOfDoubt = 6;

/// Fills the lowest orbitals, as if they did not couple.
Indices first_filling(const Star& star, const Sector& sector) {
  std::vector<std::pair<double, int>> orbitals;
  for (int f = 0; f < std::ssize(star.flavours); ++f) {
    for (const int k : star.flavours[f].impurity) orbitals.emplace_back(star.energies[k], f);
    for (const int k : star.flavours[f].levels) orbitals.emplace_back(star.energies[k], f);
  }
  std::ranges::sort(orbitals);
  int up_left = sector.spin_up_particles().value_or(0);
  int others_left = sector.particles.value_or(0) - up_left;
  Indices filling(star.flavours.size());
  for (const auto& [energy, f] : orbitals) {
    int& left = star.flavours[f].spin_up ? up_left : others_left;
    if (sector.particles ? left-- > 0 : energy < 0) ++filling[f];
  }
  return filling;
}

/// Those of the sector that differ by one or two particles.
std::vector<Indices> neighbours(const Star& star, const Sector& sector, const Indices& filling) {
  std::set<Indices> found;
  const auto add = [&](int f, int first, int g, int second) {
    Indices other = filling;
    other[f] += first;
    other[g] += second;
    const auto fits = [&](int k) { return other[k] >= 0 && other[k] <= star.flavours[k].size(); };
    if (other != filling && fits(f) && fits(g)) found.insert(std::move(other));
  };
  for (int f = 0; f < std::ssize(filling); ++f) {
    for (int g = 0; g < std::ssize(filling); ++g) {
      if (star.flavours[f].spin_up == star.flavours[g].spin_up) add(f, 1, g, -1);
      if (sector.particles) continue;
      for (const int change : {-1, 1}) {
        add(f, change, g, 0);
        add(f, change, g, change);
      }
    }
  }
  return {found.begin(), found.end()};
}

/// Every filling of the sector if they are few, and otherwise `first` alone.
std::vector<Indices> opening_field(const Star& star, const Sector& sector, const Indices& first) {
  std::vector<Indices> all{first};
  for (std::size_t next = 0; next < all.size(); ++next) {
    for (Indices& other : neighbours(star, sector, all[next])) {
      if (std::ranges::count(all, other) == 0) all.push_back(std::move(other));
      if (all.size() > kFewFillings) return {first};
    }
  }
  return all;
}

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
        drop_losers();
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
    parallel_for(std::ssize(fillings), true, [&](Index k) {
      if (k == 0 || !rules_.deadline.passed())
        entrants[k].emplace(star_, fillings[k], rules_.accuracy);
    });
    tried_.insert(fillings.begin(), fillings.end());
    for (std::optional<Expansion>& entrant : entrants) {
      if (entrant) runners_.push_back(std::move(*entrant));
    }
  }

  void grow(Index size) {
    const double bytes_each = rules_.bytes / static_cast<double>(runners_.size());
    parallel_for(std::ssize(runners_), size < 16384, [&](Index k) {
      const double room = bytes_each / runners_[k].bytes_per_determinant();
      runners_[k].grow_to(static_cast<Index>(std::min(room, static_cast<double>(size))),
                          rules_.deadline);
    });
  }

  /// Leaves the leader first. The interaction may join fillings, so two runners can be one state.
  void drop_losers() {
    const auto best = std::ranges::min_element(runners_, {}, expected_energy);
    std::iter_swap(runners_.begin(), best);
    const double bar = expected_energy(leader()) + kBenefitOfDoubt * rules_.accuracy;
    const RealVector filling = leader().mean_filling();
    const auto loses = [&](const Expansion& runner) {
      return runner.energy() - kBenefitOfDoubt * runner.outlook().gain > bar ||
             (runner.mean_filling() - filling).norm() < 0.05;
    };
    runners_.erase(std::remove_if(runners_.begin() + 1, runners_.end(), loses), runners_.end());
  }

  const Star& star_;
  const RaceRules& rules_;
  std::vector<Expansion> runners_;
  std::set<Indices> tried_;
};

}  // namespace

RaceResult race_fillings(const Star& star, const RaceRules& rules) {
  Race race(star, rules);
  race.run_heat(kFirstHeat, opening_field(star, rules.sector, first_filling(star, rules.sector)));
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
