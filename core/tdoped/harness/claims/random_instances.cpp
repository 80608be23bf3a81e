#include "tdoped/harness/claims/random_instances.h"

#include <algorithm>
#include <cmath>
#include <limits>
#include <mutex>

#include <fmt/format.h>
#include <fmt/ranges.h>
#include <rapidcheck.h>

#include "tdoped/base/errors.h"
#include "tdoped/harness/claims/instance.h"

namespace tdoped {
namespace {

constexpr int kMostShrinkSteps = 300;
constexpr int kLargestInteger = 1'000'000'000;

/// Values past the ends are clamped onto them, which favours the ends and still shrinks.
int pick(int low, int high) {
  const int extra =
      std::min((high - low) / 8, (std::numeric_limits<int>::max() - 1 - (high - low)) / 2);
  return std::clamp(low - extra + *rc::gen::inRange(0, high - low + 1 + 2 * extra), low, high);
}

rc::Shrinkable<Record> shrinkable(const Claim& claim, std::uint64_t seed, int number) {
  const double growth = std::clamp((number - 100) / 400.0, 0.0, 1.0);
  const rc::Gen<Record> generator = rc::gen::exec([&claim, growth] {
    Draw draw(growth);
    claim.generate(draw);
    return draw.instance();
  });
  // The seed of the instance's own stream is not shrunk: no seed is simpler than another.
  const std::uint64_t own = derive_seed(seed, fmt::format("{}/{}", claim.id, number));
  return rc::shrinkable::map(
      generator(rc::Random(own), rc::kNominalSize),
      [own](const Record& drawn) { return drawn.with({{"seed", own % detail::kMostSeed}}); });
}

/// RapidCheck keeps the state of a generator in statics.
std::mutex& generator_mutex() {
  static std::mutex mutex;
  return mutex;
}

}  // namespace

int Draw::up_to(int usual, int most) const {
  return usual + static_cast<int>(growth_ * (most - usual));
}

double Draw::within(const std::string& name, double value, double low, double high) {
  // A value is kept to ten digits, and an end of its range may have more.
  if (value < low - 1e-9 * std::abs(low) || value > high + 1e-9 * std::abs(high)) {
    throw InputError(fmt::format("'{}' is {}; it must be in [{}, {}]", name, value, low, high));
  }
  instance_.set(name, value);
  return value;
}

int Draw::integer(const std::string& name, int low, int high) {
  if (low > high || low < -kLargestInteger || high > kLargestInteger) {
    throw InputError(fmt::format("'{}' is drawn from {} to {}; the ends must rise, within {} of 0",
                                 name, low, high, kLargestInteger));
  }
  if (steering_ != nullptr) {
    const Value steered = steering_->settle({name, detail::Range::kInteger, 1.0 * low, 1.0 * high});
    return static_cast<int>(within(name, steered.number(), low, high));
  }
  const int value = replayed_ != nullptr ? replayed_->integer(name) : pick(low, high);
  return static_cast<int>(within(name, value, low, high));
}

double Draw::real(const std::string& name, double low, double high) {
  if (!(low <= high && high / low > 0 && std::isfinite(high / low))) {
    throw InputError(fmt::format(
        "'{}' is drawn from {} to {}, uniformly in its logarithm; the ends must have one sign, and "
        "rise",
        name, low, high));
  }
  if (steering_ != nullptr)
    return within(name, steering_->settle({name, detail::Range::kReal, low, high}).number(), low,
                  high);
  if (replayed_ != nullptr) return within(name, replayed_->number(name), low, high);
  const double value = low * std::pow(high / low, pick(0, 1000) / 1000.0);
  return within(name, std::clamp(std::stod(fmt::format("{:.3g}", value)), low, high), low, high);
}

std::string Draw::choice(const std::string& name, const std::vector<std::string>& options) {
  if (options.empty()) throw InputError(fmt::format("'{}' is drawn from no options", name));
  // A token from before a claim had this choice gets the first option.
  Value value = options.at(0);
  if (steering_ != nullptr) {
    value = steering_->settle({name, detail::Range::kChoice, 0, 0, options});
  } else if (replayed_ == nullptr) {
    value = options[*rc::gen::inRange<std::size_t>(0, options.size())];
  } else if (replayed_->has(name)) {
    value = replayed_->at(name);
  }
  auto chosen = std::ranges::find(options, value.given());
  if (chosen == options.end())  // A token may spell the option "1e3" as 1000.
    chosen = std::ranges::find(options, value, [](const std::string& text) { return Value(text); });
  if (chosen == options.end())
    throw InputError(fmt::format("'{}' must be one of {}", name, fmt::join(options, ", ")));
  instance_.set(name, Value::word(*chosen));
  return *chosen;
}

namespace detail {

Record generate_instance(const Claim& claim, std::uint64_t seed, int number) {
  const std::scoped_lock lock(generator_mutex());
  return shrinkable(claim, seed, number).value();
}

Record shrink_instance(const Claim& claim, std::uint64_t seed, int number,
                       const std::function<bool(const Record&)>& fails) {
  const std::scoped_lock lock(generator_mutex());
  int steps = 0;
  return rc::shrinkable::findLocalMin(
             shrinkable(claim, seed, number),
             [&](const Record& instance) { return ++steps <= kMostShrinkSteps && fails(instance); })
      .first;
}

}  // namespace detail
}  // namespace tdoped
