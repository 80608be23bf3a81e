#include "tdoped/harness/detail/instances.h"

#include <algorithm>
#include <cmath>
#include <mutex>

#include <fmt/format.h>
#include <rapidcheck.h>

#include "tdoped/base/errors.h"

namespace tdoped {
namespace {

constexpr int kMostSeed = 999'999'999;
constexpr int kMostShrinkSteps = 300;

/// Values past the ends are clamped onto them, which favours the ends and still shrinks.
int pick(int low, int high) {
  const int extra = (high - low) / 8;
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
      [own](const Record& drawn) { return drawn.with({{"seed", own % kMostSeed}}); });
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
  if (value < low || value > high) {
    throw InputError(fmt::format("'{}' is {}; it must be in [{}, {}]", name, value, low, high));
  }
  instance_.set(name, value);
  return value;
}

int Draw::integer(const std::string& name, int low, int high) {
  const int value = replayed_ != nullptr ? replayed_->integer(name) : pick(low, high);
  return static_cast<int>(within(name, value, low, high));
}

double Draw::real(const std::string& name, double low, double high) {
  if (replayed_ != nullptr) return within(name, replayed_->number(name), low, high);
  const double value = low * std::pow(high / low, pick(0, 1000) / 1000.0);
  return within(name, std::clamp(std::stod(fmt::format("{:.3g}", value)), low, high), low, high);
}

std::string Draw::choice(const std::string& name, const std::vector<std::string>& options) {
  std::string value = replayed_ != nullptr
                          ? replayed_->text(name)
                          : options[*rc::gen::inRange<std::size_t>(0, options.size())];
  if (std::find(options.begin(), options.end(), value) == options.end()) {
    throw InputError(fmt::format("'{}' must be one of {}", name, fmt::join(options, ", ")));
  }
  instance_.set(name, value);
  return value;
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

Record parse_instance(const Claim& claim, const std::string& text) {
  Record given;
  for (std::size_t start = 0; start < text.size();) {
    const std::string item = text.substr(start, text.find(',', start) - start);
    given.set(item.substr(0, item.find('=')), item.substr(item.find('=') + 1));
    start += item.size() + 1;
  }
  Draw draw(1, &given);
  claim.generate(draw);
  draw.integer("seed", 0, kMostSeed);
  return draw.instance();
}

Evidence evaluate(const Claim& claim, const Record& instance) {
  Evidence evidence;
  Rng rng(instance.integer("seed"));
  try {
    claim.evaluate(instance, rng, evidence);
    if (evidence.claim.all().empty()) throw std::logic_error("the claim checked nothing");
  } catch (const std::exception& error) {
    evidence.claim.vanishes(std::string("error: ") + error.what(), 1);
  }
  return evidence;
}

}  // namespace detail
}  // namespace tdoped
