#include "support.h"

#include "tdoped/operators/hamiltonian.h"

namespace tdoped {
namespace {

template <class Sum>
ComplexMatrix matrix(const Sum& sum, int modes = 4) {
  return oracle::apply(sum, oracle::identity(modes));
}

TEST(Operators, AlgebraAndJordanWignerMatchKroneckerProducts) {
  Rng rng(1);
  for (int trial = 0; trial < 20; ++trial) {
    const MajoranaSum a = random_sum(4, 5, rng);
    const MajoranaSum b = random_sum(4, 5, rng);
    EXPECT_TRUE(matrix(a * b).isApprox(matrix(a) * matrix(b)));
    EXPECT_TRUE(matrix(a.adjoint()).isApprox(matrix(a).adjoint()));
    EXPECT_TRUE(matrix(to_pauli(a)).isApprox(matrix(a)));
    EXPECT_TRUE(matrix(to_pauli(a) * to_pauli(b)).isApprox(matrix(a * b)));
    EXPECT_EQ(to_majorana(to_pauli(a)).terms(), a.terms());
    EXPECT_TRUE(to_matrix(to_pauli(a), {0, 1, 2, 3}).isApprox(matrix(a)));
    EXPECT_TRUE(matrix(pauli_expansion(matrix(a), {0, 1, 2, 3})).isApprox(matrix(a)));
  }
}

TEST(Operators, AHopAcrossAnOccupiedModeHasASign) {
  EXPECT_EQ(matrix(creation(0))(1, 0), 1.0);
  EXPECT_EQ(matrix(creation(2) * annihilation(0))(0b100, 0b001), 1.0);
  EXPECT_EQ(matrix(creation(2) * annihilation(0))(0b110, 0b011), -1.0);
}

TEST(Operators, WorkAtAnySize) {
  EXPECT_EQ(to_majorana(pauli('Z', 99'999)).terms(), (-kI * majoranas({199'998, 199'999})).terms());
  EXPECT_EQ(to_majorana(pauli('X', 0) * pauli('X', 999)).terms().begin()->first.weight(), 1998);
  EXPECT_EQ(majoranas({5, 2, 5}).terms(), (-1.0 * majoranas({2})).terms());
}

TEST(Hamiltonian, MustBeHermitian) {
  EXPECT_THAT(error_of([] { Hamiltonian(creation(0) * annihilation(1), 2); }),
              HasSubstr("not Hermitian"));
  EXPECT_THAT(error_of([] { Hamiltonian(kI * majoranas({0, 5}), 2); }),
              HasSubstr("at least 3 modes"));
}

}  // namespace
}  // namespace tdoped
