#include "impurity/engines_agree.h"

#include "tdoped/impurity/models.h"
#include "tdoped/io/hamiltonian_file.h"

namespace tdoped {
namespace {

TEST(CompressedEvolution, TheTrueDistanceNeverExceedsTheBoundUpTo18Modes) {
  Rng rng(3);
  int truncated = 0;
  for (int n = 3; n <= 18; ++n) {
    for (const bool quench : {false, true}) {
      EvolutionOptions options{.times = time_grid(rng.uniform(0.1, 0.8), 0.3),
                               .from_free_ground = quench,
                               .tolerance = std::pow(10, rng.uniform(n > 12 ? -3 : -8, -1))};
      for (int k = 0; k < n; ++k) options.initial_bits += "01"[rng.integer(0, 1)];
      const int kept = expect_engines_agree(
                           random_impurity_model(n, n > 12 ? 4 : rng.integer(4, 6), rng), options)
                           .active_modes;
      truncated += kept < n ? 1 : 0;
    }
  }
  EXPECT_GT(truncated, 10);
}

TEST(CompressedEvolution, TheBoundCoversATermThatOutrunsEveryMode) {
  const Hamiltonian resonant = parse_hamiltonian(
      "1 [Z0] + 1 [Z1] + 1 [Z2] + 1 [Z3] + 1 [Z4] + 1 [Z5] + 0.01 [X0 X1 X2 X3 X4 X5]");
  EXPECT_EQ(expect_engines_agree(resonant, {.times = {0.75}, .tolerance = 1.5e-3}).active_modes, 6);
}

/// sum_k h_k Z_k + coupling X...X, with h_k from 1 - spread to 1. The last term has n Majoranas.
Hamiltonian resonant_model(int n, double coupling, double spread, Rng& rng) {
  PauliSum fields;
  PauliSum flip(coupling);
  for (int k = 0; k < n; ++k) {
    fields += (1 - spread * rng.uniform()) * pauli('Z', k);
    flip = flip * pauli('X', k);
  }
  return {to_majorana(fields + flip), n};
}

TEST(CompressedEvolution, TheBoundCoversResonantImpuritiesOn4To14Majoranas) {
  Rng rng(5);
  for (int n = 4; n <= 14; n += 2) {
    for (int i = 0; i < (n < 12 ? 20 : 4); ++i) {
      SCOPED_TRACE(testing::Message() << n << " Majoranas, case " << i);
      const double coupling = std::pow(10, rng.uniform(-4, -1));
      const double time = rng.uniform(0.2, 1.5);
      expect_engines_agree(resonant_model(n, coupling, i % 2 * 0.5, rng),
                           {.times = time_grid(time, i % 4 < 2 ? time : 0.4),
                            .tolerance = coupling * std::pow(10, rng.uniform(-2, 0))});
    }
  }
}

TEST(CompressedEvolution, TheBoundHoldsAtExtremeTimesStrengthsAndTolerances) {
  Rng rng(6);
  expect_engines_agree(resonant_model(4, 1e-4, 0.5, rng), {.times = {100}, .tolerance = 1e-7});
  expect_engines_agree(resonant_model(4, 300, 0.5, rng), {.times = {1}, .tolerance = 0.3});
  expect_engines_agree(resonant_model(6, 0.01, 0, rng), {.times = {1}, .tolerance = 1e-11});
  for (const double scale : {1e-60, 1e60}) {
    expect_engines_agree(Hamiltonian(ising_model(6).sum() * scale, 6), {.times = {1 / scale}});
  }
}

TEST(CompressedEvolution, TheBoundCoversTheOccupationsAfterManyPoints) {
  const Hamiltonian hopping = parse_hamiltonian("0.5 [X0 X1] + 0.5 [Y0 Y1] + 1e-3 [Z0 Z1]");
  const Evolution run = evolve(hopping, {.times = time_grid(40, 0.004),
                                         .initial_bits = "01",
                                         .engine = Engine::kCompressed,
                                         .tolerance = 1e-10});
  ASSERT_EQ(run.shortfall, "");
  for (const auto& [time, spectrum] : run.points) {
    ASSERT_NEAR(spectrum.occupations[0], std::pow(std::cos(time), 2), spectrum.error_bound);
    ASSERT_LE(spectrum.error_bound, 1e-10);
  }
}

TEST(CompressedEvolution, AToleranceUnderTheRoundingIsAShortfall) {
  const Evolution run =
      evolve(ising_model(8, 0), {.times = {1}, .engine = Engine::kCompressed, .tolerance = 1e-13});
  EXPECT_THAT(run.shortfall, HasSubstr("--tolerance"));
}

TEST(CompressedEvolution, TheRingBondIsQuadraticInEitherParity) {
  for (const int n : {4, 5, 6, 7, 12}) {
    expect_engines_agree(ising_model(n), {.times = {1}});
    expect_engines_agree(ising_model(n),
                         {.times = {1}, .initial_bits = "1" + std::string(n - 1, '0')});
    expect_engines_agree(ising_model(n, 1, 1.7), {.times = {1}, .from_free_ground = true});
  }
}

TEST(CompressedEvolution, HandlesTrivialCases) {
  EXPECT_EQ(expect_engines_agree(ising_model(8, 0), {.times = {0, 2}}).active_modes, 0);
  expect_engines_agree(ising_model(8), {.times = {0}});
  expect_engines_agree(Hamiltonian(MajoranaSum(), 1), {.times = {1}});
  expect_engines_agree(Hamiltonian(majoranas({0, 2, 4, 6}), 4), {.times = {5}});
}

}  // namespace
}  // namespace tdoped
