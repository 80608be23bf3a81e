// Ground states of commuting Hamiltonians, whose levels are known exactly and can be very close.
#include "support.h"

#include "tdoped/impurity/ground_state.h"
#include "tdoped/linalg/decompositions.h"

namespace tdoped {
namespace {

/// A sum of Pauli strings in which each qubit has one letter.
struct Commuting {
  struct Term {
    double coupling;
    std::vector<int> qubits;
  };
  std::string letters;
  std::vector<Term> terms;

  [[nodiscard]] int modes() const { return static_cast<int>(letters.size()); }

  [[nodiscard]] PauliSum sum() const {
    PauliSum result;
    for (const auto& [coupling, qubits] : terms) {
      PauliSum string(coupling);
      for (const int qubit : qubits) string = string * pauli(letters[qubit], qubit);
      result += string;
    }
    return result;
  }

  /// Bit k of a level's index is 1 where the letter of qubit k has the value -1.
  [[nodiscard]] RealVector levels() const {
    RealVector result = RealVector::Zero(dimension(modes()));
    for (Index i = 0; i < result.size(); ++i) {
      for (const Term& term : terms) {
        double value = term.coupling;
        for (const int qubit : term.qubits) value *= (i & dimension(qubit)) == 0 ? 1 : -1;
        result[i] += value;
      }
    }
    return result;
  }

  /// The weight of a state on each level.
  [[nodiscard]] RealVector weights(ComplexMatrix state) const {
    for (int k = 0; k < modes(); ++k) {
      if (letters[k] == 'Z') continue;
      state = oracle::apply(std::sqrt(0.5) * (pauli(letters[k], k) + pauli('Z', k)), state);
    }
    return state.cwiseAbs2();
  }
};

GroundState expect_exact(const Commuting& model, Rng& rng) {
  GroundState ground = ground_state(Hamiltonian(to_majorana(model.sum()), model.modes()), rng);
  const RealVector levels = model.levels();
  const Eigen::ArrayXd heights = levels.array() - levels.minCoeff();
  EXPECT_GE(ground.window, 0.999e-8 * levels.cwiseAbs().maxCoeff());
  EXPECT_LE(ground.window, 1.001e-8 * model.sum().one_norm());
  EXPECT_NEAR(ground.energy, levels.minCoeff(), ground.window / 4);
  const auto count = [&](double share) {
    return std::min<Index>(GroundState::kMostCounted, (heights <= share * ground.window).count());
  };
  EXPECT_GE(ground.degeneracy, count(0.98));
  EXPECT_LE(ground.degeneracy, count(1.02));
  const RealVector weights = model.weights(ground.state.amplitudes());
  EXPECT_LE(std::sqrt((heights > ground.window).select(weights, 0).sum()), ground.error_bound);
  EXPECT_LT(ground.error_bound, 0.01);
  return ground;
}

/// One field on each qubit.
Commuting fields(const std::string& letters, const std::vector<double>& couplings) {
  Commuting model{letters, {}};
  for (int k = 0; k < std::ssize(couplings); ++k) model.terms.push_back({couplings[k], {k}});
  return model;
}

TEST(CloseLevels, AnEightfoldLevelIsCountedForEverySeed) {
  const Commuting model{"YYYYZZZZ",
                        {{-1, {7, 4}},
                         {1e-6, {0}},
                         {1e-6, {2}},
                         {1, {7}},
                         {1e-6, {1}},
                         {-1, {4}},
                         {1e-3, {3}},
                         {1, {1, 2, 7}},
                         {-1, {7, 0, 3}},
                         {1e-3, {0}},
                         {1e-3, {7}}}};
  for (int seed = 0; seed < 10; ++seed) {
    Rng rng(derive_seed(seed, "lanczos"));
    EXPECT_EQ(expect_exact(model, rng).degeneracy, 8) << seed;
  }
}

TEST(CloseLevels, FieldsOverSevenOrdersOfMagnitude) {
  Rng rng(1);
  std::vector<double> couplings(12);
  for (int k = 0; k < 12; ++k) couplings[k] = std::pow(0.25, k);
  for (const char* letters : {"ZZZZZZZZZZZZ", "XYZXYZXYZXYZ"}) {
    const GroundState ground = expect_exact(fields(letters, couplings), rng);
    EXPECT_NEAR(ground.energy, -1.33333325, 1e-8);
    EXPECT_EQ(ground.degeneracy, 1);
    EXPECT_LT(ground.error_bound, 1e-4);
  }
}

TEST(CloseLevels, TermsThatDoNotCommuteOverSevenOrdersOfMagnitude) {
  Rng rng(2);
  PauliSum sum;
  for (int k = 0; k < 8; ++k) {
    sum += std::pow(0.1, k) * (pauli('X', k) + 0.3 * pauli('Y', k) * pauli('X', (k + 1) % 8));
  }
  const Eigensystem exact = hermitian_eigensystem(oracle::apply(sum, oracle::identity(8)));
  const GroundState ground = ground_state(Hamiltonian(to_majorana(sum), 8), rng);
  EXPECT_NEAR(ground.energy, exact.values[0], 1e-12);
  EXPECT_EQ(ground.degeneracy, 1);
  // The dense vector is itself accurate only to the rounding over the gap.
  EXPECT_LE(trace_distance(ground.state, StateVector::from_amplitudes(exact.vectors.col(0))),
            ground.error_bound + 1e-15 / (exact.values[1] - exact.values[0]));
  EXPECT_LT(ground.error_bound, 1e-3);
}

TEST(CloseLevels, ALevelNearTheEdgeOfTheWindow) {
  Rng rng(3);
  for (const char* letters : {"ZZZZZZZZZ", "XXXXXXXXY"}) {
    for (const double share : {0.5, 0.97, 0.998, 1.0, 1.002, 1.03, 2.0}) {
      SCOPED_TRACE(testing::Message() << letters << " " << share);
      // The norm is 10, so the last field splits each level by that share of the window.
      expect_exact(fields(letters, {3, 2, 1.5, 1, 0.9, 0.7, 0.5, 0.4, share * 5e-8}), rng);
    }
  }
}

TEST(CloseLevels, ALadderOfLevelsAcrossTheWindow) {
  Rng rng(4);
  for (const double rung : {3e-10, 1.1e-9, 3e-9}) {
    const Commuting ladder = fields(
        "XZXZXZXZX", {0.5, 0.3, 0.2, rung / 2, rung, 2 * rung, 4 * rung, 8 * rung, 16 * rung});
    EXPECT_EQ(expect_exact(ladder, rng).degeneracy, rung < 2e-9 ? 8 : 4);
  }
}

TEST(CloseLevels, RandomCommutingHamiltoniansWithCouplingsFromOneToAMillionth) {
  Rng rng(5);
  for (int i = 0; i < 300; ++i) {
    SCOPED_TRACE(i);
    const int n = rng.integer(8, 10);
    Commuting model;
    for (int k = 0; k < n; ++k) model.letters += "XYZ"[rng.integer(0, 2)];
    for (int left = rng.integer(n - 2, n + 5); left > 0; --left) {
      std::vector<int> qubits = rng.permutation(n);
      qubits.resize(rng.integer(1, 3));
      const int decades = i % 2 == 0 ? 3 * rng.integer(0, 2) : rng.integer(0, 6);
      model.terms.push_back({(rng.integer(0, 1) == 0 ? 1 : -1) * std::pow(0.1, decades), qubits});
    }
    expect_exact(model, rng);
  }
}

}  // namespace
}  // namespace tdoped
