#include "tdoped/impurity/ground_state.h"

#include "support.h"

#include "tdoped/impurity/models.h"
#include "tdoped/linalg/decompositions.h"

namespace tdoped {
namespace {

void expect_matches_diagonalisation(const Hamiltonian& hamiltonian, Rng& rng) {
  const ComplexMatrix matrix =
      oracle::apply(hamiltonian.sum(), oracle::identity(hamiltonian.modes()));
  const RealVector levels = hermitian_eigenvalues(matrix);
  const GroundState ground = ground_state(hamiltonian, rng);
  const ComplexVector vector = ground.state.amplitudes();
  EXPECT_NEAR(ground.energy, levels[0], 1e-9);
  EXPECT_NEAR(vector.norm(), 1, 1e-12);
  EXPECT_NEAR(ground.residual, (matrix * vector - ground.energy * vector).norm(), 1e-12);
  EXPECT_LT(ground.residual, 1e-8);
  EXPECT_EQ(ground.degeneracy, std::min<Index>(GroundState::kMostCounted,
                                               (levels.array() < levels[0] + 1e-8).count()));
}

TEST(GroundState, RealComplexAndOddHamiltonians) {
  Rng rng(1);
  for (const int n : {2, 4, 9}) {
    const MajoranaSum terms = random_sum(n, 12, rng);
    for (const Hamiltonian& hamiltonian : {ising_model(n), random_impurity_model(n, 4, rng),
                                           Hamiltonian(terms + terms.adjoint(), n)}) {
      expect_matches_diagonalisation(hamiltonian, rng);
    }
  }
}

TEST(GroundState, DegenerateRankOneAndZeroOperators) {
  Rng rng(2);
  for (const int n : {1, 9}) {
    PauliSum projector(-1);
    for (int k = 0; k < n; ++k) projector = projector * (PauliSum(0.5) + 0.5 * pauli('Z', k));
    for (const PauliSum& sum : {PauliSum(), PauliSum(3), pauli('Z', 0), pauli('Y', 0), projector}) {
      expect_matches_diagonalisation(Hamiltonian(to_majorana(sum), n), rng);
    }
  }
  expect_matches_diagonalisation(Hamiltonian(random_impurity_model(7, 4, rng).sum(), 9), rng);
  expect_matches_diagonalisation(anderson_model(6), rng);
}

TEST(GroundState, TheErrorBoundCoversAnIllScaledProblem) {
  Rng rng(4);
  const MajoranaSum chain = ising_model(10, 0).sum();
  const Hamiltonian hamiltonian(chain + to_majorana(1e6 * pauli('Z', 10)), 11);
  const GroundState ground = ground_state(hamiltonian, rng);
  ComplexVector exact = ComplexVector::Zero(2048);
  exact.tail(1024) =
      hermitian_eigensystem(oracle::apply(chain, oracle::identity(10))).vectors.col(0);
  const double distance = trace_distance(ground.state, StateVector::from_amplitudes(exact));
  EXPECT_GT(distance, 1e-9);
  EXPECT_LE(distance, ground.error_bound);
  EXPECT_LT(ground.error_bound, 1e-3);
}

TEST(GroundState, AsksForTheDocumentedMemory) {
  Rng rng(5);
  const PauliSum real = pauli('X', 0) * pauli('X', 1);
  const PauliSum imaginary = pauli('X', 0) * pauli('Y', 1);
  const PauliSum odd = pauli('X', 2);
  for (const auto& [sum, bytes] :
       {std::pair{real, 160.0}, std::pair{imaginary, 320.0}, std::pair{real + odd, 320.0},
        std::pair{imaginary + odd, 640.0}}) {
    const Hamiltonian hamiltonian(to_majorana(sum), 5);
    EXPECT_NO_THROW(ground_state(hamiltonian, rng, MemoryLimit(bytes * 32))) << bytes;
    EXPECT_THROW(ground_state(hamiltonian, rng, MemoryLimit(bytes * 32 - 1)), LimitError) << bytes;
  }
}

TEST(GroundState, ChecksMemoryFirst) {
  Rng rng(3);
  EXPECT_THROW(ground_state(anderson_model(60), rng), LimitError);
}

}  // namespace
}  // namespace tdoped
