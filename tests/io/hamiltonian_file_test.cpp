#include "tdoped/io/hamiltonian_file.h"

#include "support.h"

#include "tdoped/io/detail/text.h"

namespace tdoped {
namespace {

MajoranaSum two_pairs(double first, double second) {
  return Complex(0, first) * majoranas({0, 1}) + Complex(0, second) * majoranas({2, 3});
}

TEST(HamiltonianFile, ANamedSumAndNumpyIndicesKeepEveryTerm) {
  const auto folder = source_path("tests/fixtures/hamiltonians");
  EXPECT_EQ((read_hamiltonian(folder / "labelled.txt").sum() - two_pairs(1, 2)).one_norm(), 0);
  EXPECT_EQ(
      (read_hamiltonian(folder / "numpy_indices.txt").sum() - two_pairs(0.5, 0.25)).one_norm(), 0);
}

TEST(HamiltonianFile, TitlesAndFencesAreSkipped) {
  for (const char* start :
       {"XXZ chain (4 sites), U = 4\n=====\n1j", "Run 1\nH_0 =\n1j", "```text\n1j", "# c\u20281j",
        "np.complex128(1j)", "Hubbard model, t=1, U=4\nMajoranaOperator:\n1j"}) {
    const std::string text = detail::decode_text(start + std::string(" (0, 1)\n+ 2j (2, 3)\n```"));
    EXPECT_EQ((parse_hamiltonian(text).sum() - two_pairs(1, 2)).one_norm(), 0) << start;
  }
}

TEST(HamiltonianFile, AFirstLineThatMayBeATermIsAnError) {
  for (const std::string line :
       {"H: 1j (0, 1)", "j (0, 1)", "nan (0, 1)", "—1j (0, 1)", "i*1 (np.int64(0),)", "E0 = -1.5",
        "offset 1.5", "H = 0.5 * ZZ", "ZZ 0.5", "H: 0.5 ZZ", "X0 X1", "Z(0)", "H: -", "t 0^ 1",
        "H = 2 * (", "#NAME?"}) {
    EXPECT_THAT(error_of([&] { parse_hamiltonian(line + "\n2j (2, 3)"); }), HasSubstr("line 1"))
        << line;
  }
  EXPECT_THAT(error_of([] { parse_hamiltonian("mu\n+ 2j (2, 3)"); }), HasSubstr("from line 1"));
  EXPECT_THAT(error_of([] { parse_hamiltonian("H =\n"); }), HasSubstr("no term"));
}

TEST(HamiltonianFile, OtherFormatsAreRefused) {
  const auto folder = source_path("tests/fixtures/hamiltonians/other_formats");
  for (const std::string name :
       {"fermionic_op.txt", "pauli_labels.txt", "pennylane.txt", "sparse_pauli_op.txt"}) {
    EXPECT_THAT(error_of([&] { read_hamiltonian(folder / name); }), HasSubstr(name + ": line "));
  }
}

}  // namespace
}  // namespace tdoped
