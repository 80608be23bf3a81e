#include "tdoped/base/random.h"

#include "support.h"

namespace tdoped {
namespace {

TEST(Random, SeedsDependOnTheNameAndTheBase) {
  EXPECT_EQ(derive_seed(1, "a"), derive_seed(1, "a"));
  EXPECT_NE(derive_seed(1, "ab"), derive_seed(1, "ba"));
  EXPECT_NE(derive_seed(1, "a"), derive_seed(2, "a"));
}

TEST(Random, BinomialHasTheRightMomentsUpTo64Bits) {
  Rng rng(1);
  for (const auto& [trials, rate] : std::vector<std::pair<double, double>>{{1, 0.3},
                                                                           {40, 0.9},
                                                                           {1e6, 1e-6},
                                                                           {1e12, 0.3},
                                                                           {1e18, 0.5},
                                                                           {1e18, 3e-18},
                                                                           {1e15, 1e-12}}) {
    RealVector scores(20000);
    for (double& score : scores) {
      const auto drawn = static_cast<double>(rng.binomial(to_shots(trials), rate));
      score = (drawn - trials * rate) / std::sqrt(trials * rate * (1 - rate));
    }
    EXPECT_NEAR(scores.mean(), 0, 0.035) << trials;
    EXPECT_NEAR(scores.squaredNorm() / 20000, 1, 0.06) << trials;
  }
}

TEST(Random, MultinomialFitsItsWeights) {
  Rng rng(2);
  const RealVector weights{{0.1, 0, 0.25, 0.05, 0.6}};
  const std::vector<Shots> drawn = rng.multinomial(1'000'000'000'000, 3 * weights);
  const Counts counts{
      {"0", drawn[0]}, {"1", drawn[1]}, {"10", drawn[2]}, {"11", drawn[3]}, {"100", drawn[4]}};
  EXPECT_GT(goodness_of_fit(counts, weights), 1e-4);
  EXPECT_EQ(drawn[0] + drawn[2] + drawn[3] + drawn[4], 1'000'000'000'000);
}

TEST(Random, CountsPast64BitsAreRefused) {
  EXPECT_EQ(to_shots(2.1), 3);
  EXPECT_THAT(error_of<LimitError>([] { to_shots(1e19); }), HasSubstr("64-bit"));
}

}  // namespace
}  // namespace tdoped
