#include "tdoped/states/shots/outcome_tree.h"

#include <algorithm>
#include <numeric>

#include <fmt/format.h>

#include "tdoped/base/errors.h"
#include "tdoped/base/interrupt.h"
#include "tdoped/base/parallel.h"
#include "tdoped/states/shots/factorised_shots.h"

namespace tdoped::detail {
namespace {

/// The square of an amplitude that is only rounding error.
constexpr double kImpossibleWeight = 1e-28;

class OutcomeTree {
 public:
  /// Adds the logarithm for each key to its entry of `logs`.
  OutcomeTree(const std::vector<std::string>& keys, Bases bases, bool factorise,
              CompressedState& state, RealVector& logs)
      : keys_(keys),
        reader_(bases, state),
        factorise_(factorise && reader_.is_plain()),
        logs_(logs) {}

  /// `places` are those of the keys, in the order of the keys' text.
  void run(CompressedState state, std::span<const Index> places) {
    const int modes = state.modes();
    const int core_modes = state.core.modes();
    // A large core or a large factorisation keeps the threads busy by itself.
    const bool threaded = core_modes <= 16 && !(factorises(state) && modes > 200);
    const Index few =
        factorises(state) ? kMostFactorised : std::clamp<Index>(std::ssize(places) / 8, 1, 64);
    std::vector<Keys> waiting;
    const auto finish_waiting = [&] {
      parallel_for(std::ssize(waiting), true,
                   [&](Index i) { descend(std::move(waiting[i]), [](Keys&) { return false; }); });
      waiting.clear();
    };
    descend({std::move(state), places}, [&](Keys& branch) {
      if (!threaded || std::ssize(branch.places) > few) return false;
      waiting.push_back(std::move(branch));
      if (are_enough_branches(waiting.size(), modes, core_modes)) finish_waiting();
      return true;
    });
    finish_waiting();
  }

 private:
  /// Keys that agree on the qubits read so far. The squared norm of the state, times e^log, is the
  /// probability of that prefix.
  struct Keys {
    CompressedState state;
    std::span<const Index> places;
    double log = 0;
  };

  [[nodiscard]] bool factorises(const CompressedState& state) const {
    return factorise_ && FactorisedShots::is_cheaper(state.modes(), state.core.modes());
  }

  [[nodiscard]] std::string_view rest_of(Index place, int modes) const {
    return std::string_view(keys_[place]).substr(keys_[place].size() - modes);
  }

  void descend(Keys root, const std::function<bool(Keys&)>& take) {
    std::vector<Keys> stack;
    stack.push_back(std::move(root));
    while (!stack.empty()) {
      check_interrupt();
      Keys branch = std::move(stack.back());
      stack.pop_back();
      const double weight = branch.state.core.squared_norm();
      if (!(weight > kImpossibleWeight)) {
        for (const Index place : branch.places) logs_[place] = -HUGE_VAL;
        continue;
      }
      branch.state.core.normalise();
      branch.log += std::log(weight);
      const int modes = branch.state.modes();
      if (modes <= branch.state.core.modes() + 2 ||
          (modes <= 16 && dimension(modes) <= 4 * std::ssize(branch.places))) {
        expand(branch);
      } else if (take(branch)) {
        continue;
      } else if (std::ssize(branch.places) <= kMostFactorised && factorises(branch.state)) {
        factorise(branch);
      } else {
        split(std::move(branch), stack);
      }
    }
  }

  void expand(const Keys& branch) {
    const RealVector weights = reader_.weights(branch.state);
    for (const Index place : branch.places) {
      Index outcome = 0;
      for (const char bit : rest_of(place, branch.state.modes()))
        outcome = 2 * outcome + (bit - '0');
      const double weight = weights[outcome];
      logs_[place] += weight > kImpossibleWeight ? branch.log + std::log(weight) : -HUGE_VAL;
    }
  }

  void factorise(const Keys& branch) {
    const int modes = branch.state.modes();
    RealMatrix values(modes, branch.places.size());
    for (Index i = 0; i < values.cols(); ++i) {
      const std::string_view bits = rest_of(branch.places[i], modes);
      std::transform(bits.rbegin(), bits.rend(), values.col(i).begin(),
                     [](char bit) { return bit == '1' ? -1.0 : 1.0; });
    }
    const RealVector logs =
        FactorisedShots(branch.state.frame, branch.state.core).log_probabilities(std::move(values));
    for (Index i = 0; i < logs.size(); ++i) logs_[branch.places[i]] += branch.log + logs[i];
  }

  void split(Keys branch, std::vector<Keys>& stack) const {
    const int qubit = branch.state.modes() - 1;
    const auto zeros =
        std::ranges::partition_point(
            branch.places, [&](Index place) { return keys_[place].rbegin()[qubit] == '0'; }) -
        branch.places.begin();
    const std::array shares{branch.places.first(zeros), branch.places.subspan(zeros)};
    const TopMeasurement top = reader_.top_of(std::move(branch.state));
    // The smaller share is finished first, so the stack holds at most log2(keys) frames.
    const int larger = shares[1].size() > shares[0].size() ? 1 : 0;
    for (const int outcome : {larger, 1 - larger}) {
      if (!shares[outcome].empty())
        stack.push_back({reader_.remainder(top, qubit, outcome), shares[outcome], branch.log});
    }
  }

  const std::vector<std::string>& keys_;
  QubitReader reader_;
  bool factorise_;
  RealVector& logs_;
};

/// log(e^a + e^b).
double log_of_sum(double a, double b) {
  const auto [low, high] = std::minmax(a, b);
  return low == -HUGE_VAL ? high : high + std::log1p(std::exp(low - high));
}

}  // namespace

RealVector log_probabilities_in_bases(const State& state, Bases bases,
                                      const std::vector<std::string>& keys, bool factorise) {
  for (const std::string& key : keys) {
    if (std::ssize(key) != modes_of(state) || key.find_first_not_of("01") != std::string::npos)
      throw InputError(fmt::format("the key '{:.80}' is not {} bits", key, modes_of(state)));
  }
  std::vector<Index> places(keys.size());
  std::iota(places.begin(), places.end(), 0);
  std::ranges::sort(places, {}, [&](Index place) -> const std::string& { return keys[place]; });
  RealVector total = RealVector::Constant(std::ssize(keys), -HUGE_VAL);
  if (keys.empty()) return total;
  for (StateVector& core : core_components(state)) {
    CompressedState component{frame_of(state), std::move(core)};
    RealVector logs = RealVector::Zero(total.size());
    OutcomeTree tree(keys, bases, factorise, component, logs);
    tree.run(std::move(component), places);
    total = total.binaryExpr(logs, &log_of_sum);
  }
  return total.cwiseMin(0);
}

}  // namespace tdoped::detail
