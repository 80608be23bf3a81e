#include "tdoped/base/random.h"

#include <algorithm>
#include <numeric>
#include <sstream>

#include <boost/random/binomial_distribution.hpp>
#include <boost/random/normal_distribution.hpp>
#include <boost/random/poisson_distribution.hpp>
#include <boost/random/uniform_int_distribution.hpp>
#include <fmt/format.h>

#include "tdoped/base/errors.h"
#include "tdoped/base/tape.h"

namespace tdoped {

Shots to_shots(double count) {
  if (count < 0x1p63) return static_cast<Shots>(std::ceil(count));
  throw LimitError(
      fmt::format("{:.3g} shots are too many for a 64-bit count, which holds 9.2e18", count));
}

std::uint64_t derive_seed(std::uint64_t seed, std::string_view name) {
  const auto mix = [](std::uint64_t x) {  // The SplitMix64 step.
    x += 0x9e3779b97f4a7c15U;
    x = (x ^ (x >> 30U)) * 0xbf58476d1ce4e5b9U;
    x = (x ^ (x >> 27U)) * 0x94d049bb133111ebU;
    return x ^ (x >> 31U);
  };
  seed = mix(seed);
  for (const char letter : name) seed = mix(seed ^ static_cast<unsigned char>(letter));
  return seed;
}

double Rng::unit_from_engine() { return static_cast<double>(engine_() >> 11U) * 0x1p-53; }

std::optional<double> Rng::taped() { return tape_ == nullptr ? std::nullopt : tape_->read(place_); }

void Rng::note_shots() {
  if (tape_ != nullptr) tape_->note_shots();
}

std::uint64_t Rng::bits() {
  note_shots();
  return engine_();
}

double Rng::uniform(double low, double high) {
  const std::optional<double> entry = taped();
  return low + (high - low) * (entry ? tape_->uniform(*entry) : unit_from_engine());
}

double Rng::normal() {
  const std::optional<double> entry = taped();
  return entry ? *entry : boost::random::normal_distribution<double>()(engine_);
}

int Rng::integer(int low, int high) {
  if (const std::optional<double> entry = taped()) {
    const double offset = std::floor(tape_->uniform(*entry) * (high + 1.0 - low));
    return static_cast<int>(std::min<double>(low + offset, high));
  }
  return boost::random::uniform_int_distribution<int>(low, high)(engine_);
}

std::vector<int> Rng::permutation(int size) {
  std::vector<int> result(size);
  std::iota(result.begin(), result.end(), 0);
  for (int i = size - 1; i > 0; --i) std::swap(result[i], result[integer(0, i)]);
  return result;
}

Shots Rng::binomial(Shots trials, double probability) {
  if (tape_ != nullptr) tape_->note_trials(trials);
  if (trials == 0 || probability <= 0) return 0;
  if (probability >= 1) return trials;
  if (trials == 1) return unit_from_engine() < probability ? 1 : 0;
  if (probability > 0.5) return trials - binomial(trials, 1 - probability);
  // The sampler loses about `trials` roundings, so large counts take extended precision.
  if (trials < 100'000'000) {
    return boost::random::binomial_distribution<Shots, double>(trials, probability)(engine_);
  }
  if (probability < 1e-13) {  // Within `probability` of the binomial in total variation (Le Cam).
    const double mean = static_cast<double>(trials) * probability;
    return boost::random::poisson_distribution<Shots, double>(mean)(engine_);
  }
  return boost::random::binomial_distribution<Shots, long double>(trials, probability)(engine_);
}

std::vector<Shots> Rng::multinomial(Shots trials, const RealVector& weights) {
  // Shots are split down a binary tree of partial sums, so that no weight is ever a difference.
  const Index size = weights.size();
  RealVector sums(2 * size);
  sums.tail(size) = weights.cwiseMax(0.0);
  for (Index node = size - 1; node > 0; --node) sums[node] = sums[2 * node] + sums[2 * node + 1];
  std::vector<Shots> counts(2 * size);
  counts[1] = trials;
  for (Index node = 1; node < size; ++node) {
    if (counts[node] == 0) continue;
    const Index lighter = sums[2 * node] <= sums[2 * node + 1] ? 2 * node : 2 * node + 1;
    counts[lighter] = binomial(counts[node], sums[lighter] / sums[node]);
    counts[lighter ^ 1] = counts[node] - counts[lighter];
  }
  return {counts.begin() + size, counts.end()};
}

RealMatrix Rng::normal_matrix(Index rows, Index columns) {
  if (tape_ != nullptr) tape_->note_block({place_, rows, columns});
  RealMatrix result(rows, columns);
  std::generate_n(result.data(), result.size(), [this] { return normal(); });
  return result;
}

ComplexMatrix Rng::complex_normal_matrix(Index rows, Index columns) {
  ComplexMatrix result(rows, columns);
  if (tape_ != nullptr) tape_->note_block({place_, rows, columns, 2});
  for (Complex& entry : result.reshaped()) entry = normal();
  for (Complex& entry : result.reshaped()) entry.imag(normal());
  return result;
}

std::string Rng::saved() const {
  std::ostringstream text;
  text << engine_;
  return text.str();
}

Rng Rng::restored(const std::string& saved) {
  Rng rng(0);
  std::istringstream text(saved);
  if (!(text >> rng.engine_)) throw InputError("this is not the state of a random stream");
  return rng;
}

}  // namespace tdoped
