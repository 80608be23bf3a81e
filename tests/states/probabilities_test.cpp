#include <Eigen/LU>
#include <fmt/format.h>

#include "support.h"

#include "tdoped/base/kernels/dispatch.h"
#include "tdoped/circuits/recognition.h"
#include "tdoped/gaussian/random_gaussian.h"
#include "tdoped/linalg/decompositions.h"
#include "tdoped/linalg/symplectic.h"
#include "tdoped/states/encoding.h"
#include "tdoped/states/random_states.h"
#include "tdoped/states/shots/factorised_shots.h"
#include "tdoped/states/shots/outcome_tree.h"

namespace tdoped {
namespace {

std::vector<std::string> all_keys(int qubits) {
  std::vector<std::string> keys(dimension(qubits));
  for (Index i = 0; i < dimension(qubits); ++i) keys[i] = fmt::format("{:0{}b}", i, qubits);
  return keys;
}

double largest_gap(const RealVector& logs, const RealVector& probabilities) {
  const RealVector ours = logs.unaryExpr([](double log) { return std::exp(log); });
  return (ours - probabilities).lpNorm<Eigen::Infinity>();
}

TEST(Probabilities, AreTheOraclesTogetherAndOneByOne) {
  Rng rng(1);
  for (int qubits = 1; qubits <= 9; ++qubits) {
    for (int core = 0; core <= qubits; core += 1 + qubits / 5) {
      const State state = random_compressible_state(qubits, core, rng);
      const RealVector truth = oracle::density_of(state).diagonal().real();
      const std::vector<std::string> keys = all_keys(qubits);
      EXPECT_LT(largest_gap(log_probabilities(state, keys), truth), 1e-12);
      for (int trial = 0; trial < 8; ++trial) {
        const std::vector<int> few{rng.integer(0, (1 << qubits) - 1), trial % 2, trial % 2};
        for (const bool factorise : {true, false}) {
          const RealVector logs = detail::log_probabilities_in_bases(
              state, {}, {keys[few[0]], keys[few[1]], keys[few[2]]}, factorise);
          EXPECT_LT(largest_gap(logs, truth(few)), 1e-12);
        }
      }
    }
  }
}

TEST(Probabilities, OfMixedStatesAndOfOtherEncodingsAreTheOracles) {
  Rng rng(2);
  const int qubits = 8;
  const std::vector<std::string> keys = all_keys(qubits);
  for (const State& state :
       {State(random_compressible_state(qubits, 2, rng)),
        State(MixedState{random_orthogonal(qubits, -1, rng), random_density_matrix(2, 3, rng)})}) {
    Encoding encoding{rng.permutation(qubits)};
    QubitCircuit turns{qubits};
    for (int k = 0; k < qubits; ++k) {
      encoding.bases.emplace_back(nearest_unitary(rng.complex_normal_matrix(2, 2)));
      turns.gates.push_back({encoding.bases[k], {k}});
    }
    const ComplexMatrix whole = oracle::apply(turns, oracle::identity(qubits));
    const RealVector of_modes =
        (whole * oracle::density_of(state) * whole.adjoint()).diagonal().real();
    for (Index outcome = 0; outcome < dimension(qubits); outcome += 7) {
      Index moved = 0;
      for (int k = 0; k < qubits; ++k) moved |= (outcome >> k & 1) << encoding.qubit_order[k];
      EXPECT_NEAR(std::exp(EncodedState{state, encoding}.log_probabilities({keys[moved]})[0]),
                  of_modes[outcome], 1e-12);
    }
  }
}

TEST(Probabilities, EveryKernelWeighsAsTheBlockedTwinDoes) {
  Rng rng(3);
  for (const int core : {0, 1, 3, 4, 7}) {
    const CompressedState state = random_compressible_state(21, core, rng);
    const detail::FactorisedShots shots(state.frame, state.core);
    const RealMatrix values = rng.normal_matrix(21, 11).array().sign();
    for (const detail::Kernels* kernels : detail::supported_kernels()) {
      RealMatrix in_lanes = values;
      const RealVector weights = shots.weigh_in_lanes({in_lanes.data(), 21 * 11UL}, *kernels);
      for (Index i = 0; i < values.cols(); ++i) {
        RealVector blocked = values.col(i);
        const double weight = shots.weigh_blocked({blocked.data(), 21});
        EXPECT_NEAR(weights[i] * in_lanes.col(i).prod(), weight * blocked.prod(), 1e-16);
      }
    }
  }
}

// Of k fermions in the first k columns of U, the outcome x has the probability |det U[x, :k]|^2.
TEST(Probabilities, AreSlaterDeterminantsAtTwoHundredQubitsAndMore) {
  Rng rng(4);
  for (const auto& [qubits, count] : {std::pair{200, 300}, {210, 3}}) {
    const int fermions = 70;
    const ComplexMatrix orbitals = nearest_unitary(rng.complex_normal_matrix(qubits, qubits));
    CompressedState state{to_symplectic(orbitals), StateVector(0)};
    for (Index k = 0; k < fermions; ++k) state.frame.col(2 * k + 1) *= -1;
    std::vector<std::string> keys(count, std::string(qubits, '0'));
    RealVector truth(count);
    for (int i = 0; i < count; ++i) {
      std::vector<int> filled = rng.permutation(qubits);
      filled.resize(fermions);
      for (const int qubit : filled) keys[i].rbegin()[qubit] = '1';
      const Eigen::PartialPivLU<ComplexMatrix> lu(orbitals(filled, Eigen::seqN(0, fermions)));
      truth[i] = lu.matrixLU().diagonal().array().abs2().log().sum();
    }
    EXPECT_LT((log_probabilities(state, keys) - truth).lpNorm<Eigen::Infinity>(), 1e-7);
    keys[0][keys[0].find('0')] = '1';
    EXPECT_LT(log_probabilities(state, {keys[0]})[0], truth[0] - 20);
  }
}

TEST(Probabilities, LogarithmsDoNotUnderflow) {
  QubitCircuit circuit{200};
  for (int qubit = 0; qubit < 200; qubit += 2) circuit.add("rxx", {qubit, qubit + 1}, {0.002});
  const State state = simulate(recognise(circuit));
  const std::vector<std::string> keys{std::string(200, '1'), "1" + std::string(199, '0')};
  for (const bool factorise : {true, false}) {
    const RealVector logs = detail::log_probabilities_in_bases(state, {}, keys, factorise);
    EXPECT_NEAR(logs[0], 200 * std::log(std::sin(0.001)), 1e-6);
    EXPECT_EQ(logs[1], -HUGE_VAL);
  }
}

TEST(Probabilities, LargeBatchesWithCommonPrefixesAgreeWithTheSlowTwin) {
  Rng rng(5);
  for (const int core : {4, 10}) {
    const State state = random_compressible_state(30, core, rng);
    std::vector<std::string> keys;
    for (const auto& entry : sample(state, core == 4 ? 1500 : 40, rng))
      keys.push_back(keys.size() % 2 == 0 ? entry.first
                                          : std::string(12, '0') + entry.first.substr(12));
    const RealVector slow = detail::log_probabilities_in_bases(state, {}, keys, false);
    EXPECT_LT((log_probabilities(state, keys) - slow).lpNorm<Eigen::Infinity>(), 1e-7);
  }
  EXPECT_THAT(error_of([] { log_probabilities(CompressedState::vacuum(3), {"01"}); }),
              HasSubstr("'01' is not 3 bits"));
}

}  // namespace
}  // namespace tdoped
