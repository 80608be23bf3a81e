#include "cli/shell.h"

#include "tdoped/impurity/models.h"
#include "tdoped/impurity/nullity_bound.h"

namespace tdoped {
namespace {

using OpenQuestions = Shell;

constexpr const char* kTwoQubits = "OPENQASM 2.0;\ninclude \"qelib1.inc\";\nqreg q[2];\n";

TEST_F(OpenQuestions, AnalyzeReportsTheGatesThatAStateNeedsAndItsAntiflatness) {
  const auto doped = tdoped("analyze examples/doped.qasm");
  EXPECT_EQ(doped["gates_at_least"], 1);
  double flatness = 0;
  for (const double value : doped["normal_eigenvalues"]) flatness += value * value;
  EXPECT_NEAR(doped["antiflatness"], 6 - flatness, 1e-12);
  EXPECT_EQ(tdoped("analyze examples/doped.qasm --max-core 0")["gates_at_least"], 0);
  EXPECT_EQ(tdoped("analyze examples/doped.qasm --depolarising 1e-6")["gates_at_least"], 0);
  EXPECT_THAT(run("tdoped --help").out, HasSubstr("learn-unitary  Learn"));
}

TEST_F(OpenQuestions, TwoPlusStatesHaveTheNullityOfOne) {
  folder.write("one.qasm", std::string(kTwoQubits) + "h q[0];");
  folder.write("two.qasm", std::string(kTwoQubits) + "h q;");
  EXPECT_EQ(tdoped("analyze one.qasm")["nullity"], 1);
  EXPECT_EQ(tdoped("analyze two.qasm")["nullity"], 1);
}

TEST_F(OpenQuestions, ALearnedUnitaryIsSavedAndACoreThatIsTooSmallIsReported) {
  const auto learned = tdoped("learn-unitary examples/doped.qasm --qubits 2 -o learned.qasm");
  EXPECT_LE(learned["true_distance"], learned["distance_bound"]);
  EXPECT_LE(tdoped("distance learned.qasm examples/doped.qasm")["trace_distance"],
            learned["true_distance"]);
  const auto refused = tdoped("learn-unitary examples/doped.qasm --qubits 1", 1);
  EXPECT_THAT(refused["warnings"].dump(), HasSubstr("needs a larger core: at least 2"));
  expect_refusal("tdoped learn-unitary examples/doped.qasm --qubits 5", 3, "at most 4");
  expect_refusal("tdoped learn-unitary examples/doped.qasm --qubits 7", 2, "0..6");
}

TEST(NullityBound, IsTheFormulaOfTheDocsAtAnySize) {
  for (const int modes : {12, 500}) {
    const NullityBound bound = NullityBound::of(ising_model(modes), 0);
    EXPECT_EQ(bound.kappa, 4);
    EXPECT_DOUBLE_EQ(bound.speed, 4);
    EXPECT_DOUBLE_EQ(bound.strength, std::sqrt(8));
    double tail = 0;
    for (int j = 9; j < 60; ++j) tail += std::pow(3, j) / std::tgamma(j + 2);
    EXPECT_NEAR(bound.truncation_error(9, 3) / (2 * std::sqrt(8) * 3 * tail), 1.01, 0.01);
    EXPECT_EQ(bound.linear_nullity(3, 0.05), 4 * 14);
    EXPECT_EQ(bound.nullity(3, 0.05), 4 * 10);
    EXPECT_EQ(bound.nullity(0, 0.05), 0);
  }
}

}  // namespace
}  // namespace tdoped
