#include "io/qasm_support.h"

namespace tdoped {
namespace {

using testing::ElementsAre;
using testing::StartsWith;

TEST(QasmArithmetic, ReadsTheLiteralsAndOperatorsOfVersion3) {
  expect_same_circuits(qasm3_head,
                       {{"rx(1_0) q[0x2]; ry(1_0.2_5e-0_1) q[0b1_1]; rz(0o17 + 0xe+1) q[0];",
                         "rx(10) q[2]; ry(1.025) q[3]; rz(30) q[0];"},
                        {"const uint k = 3 ^ 1; x q[k];", "x q[2];"},
                        {"rx(1 + 2 ^ 6 & 3 | 8) q[0];", "rx(9) q[0];"},
                        {"rx(1 << 1 + 1) q[7 >> 1];", "rx(4) q[3];"},
                        {"x q[7 % 4]; rx(2 * 7 % 4) q[0];", "x q[3]; rx(2) q[0];"},
                        {"rx(-2**2 + 2**-1) q[0];", "rx(-3.5) q[0];"},
                        {"rx(floor(2.5) + ceiling(0.1) + int[8](2.9)) q[0];", "rx(5) q[0];"}});
  expect_qasm_errors(qasm3_head, {{"rx(1__0) q[0];", "expected a number"},
                                  {"rx(1_) q[0];", "expected a number"},
                                  {"rx(0b12) q[0];", "expected a number"},
                                  {"rx(1.5 & 1) q[0];", "only between integers"},
                                  {"x q[-3 % 2];", "opposite sign"},
                                  {"gate g(t) a { rx(t % 2) a; }", "gate's parameters"},
                                  {"const uint[2] k = 5;", "5 does not fit in uint[2]"},
                                  {"const uint k = -1;", "does not fit"},
                                  {"const bool b = 5;", "'bool'"},
                                  {"int n = 1; int n = 2;", "declared twice"},
                                  {"int n = 1; n = 2;", "cannot assign to 'n'"}});
}

TEST(QasmArithmetic, TheCaretIsAPowerWhereItCannotBeXor) {
  expect_same_circuits(qasm2_head, {{"rx(1 + 3^2) q[0];", "rx(10) q[0];"}});
  expect_same_circuits("qreg q[1];", {{"rx(3^2) q[0];", "rx(9) q[0];"}});
  expect_same_circuits("qubit[1] q;", {{"rx(3^2) q[0];", "rx(1) q[0];"}});
  expect_same_circuits(qasm3_head,
                       {{"rx(0.5 * 3^2) q[0];", "rx(4.5) q[0];"},
                        {"gate g(t) a { rx(1 + t^2) a; } g(3) q[0];", "rx(10) q[0];"}},
                       1);
}

TEST(QasmArithmetic, AnAngleWrapsAndKeepsItsBits) {
  expect_same_circuits(qasm3_head,
                       {{"angle[16] a = -pi/2; ry(a / 2) q[0];", "ry(3*pi/4) q[0];"},
                        {"angle a = -0.5; ry(a / 2) q[0];", "ry(pi - 0.25) q[0];"},
                        {"angle[3] a = 0.7; ry(a) q[0];", "ry(pi/4) q[0];"},
                        {"angle[3] a = -0.1; ry(a / 2) q[0];", ""},
                        {"angle[4] a = 7*pi/8; ry(a / 2) q[0];", "ry(3*pi/8) q[0];"},
                        {"angle[4] a = 5*pi/4; cry(2 * a) q[0], q[1]; cry(-a) q[2], q[3];",
                         "cry(pi/2) q[0], q[1]; cry(3*pi/4) q[2], q[3];"},
                        {"angle[4] a = 3*pi/8; angle[4] b = pi/8; cry(b - a) q[0], q[a / b];",
                         "cry(7*pi/4) q[0], q[3];"},
                        {"gate g(t) a { ry(t / 2) a; } g(-1) q[0];", "ry(-0.5) q[0];"}});
}

TEST(QasmArithmetic, ADivisionWithTwoReadingsWarns) {
  expect_same_circuits(qasm3_head,
                       {{"const int n = 3; rx(pi * (n / 2)) q[0];", "x q[0];"},
                        {"const int n = 3; x q[n / 2 * 2];", "x q[2];"},
                        {"const int k = 3 / 2 * 2; x q[k];", "x q[2];"},
                        {"rx(1/2 * pi) q[0]; ry(3/2) q[1];", "rx(pi/2) q[0]; ry(1.5) q[1];"},
                        {"float t = 1/2; rx(t) q[0];", "rx(0.5) q[0];"},
                        {"gate g(t) a { rx(1/2 * t) a; } g(1) q[0];", "rx(0.5) q[0];"},
                        {"pow(1/2) @ z q[0];", "s q[0];"}},
                       1);
  EXPECT_THAT(qasm_warnings(qasm3_head + "int n = 3;\nrx(1/2) q;\nrx(n/2) q;\nrx(n/2 + 1/2) q;"),
              ElementsAre(AllOf(StartsWith("line 3:"), HasSubstr("read as real")),
                          AllOf(StartsWith("line 4:"), HasSubstr("drops its remainder"))));
}

TEST(QasmArithmetic, ADivisionWithOneReadingIsSilent) {
  expect_same_circuits(qasm2_head, {{"rx(1/2) q[0];", "rx(0.5) q[0];"}});
  expect_same_circuits(qasm3_head, {{"const int n = 3; x q[n/2]; y q[5/2];", "x q[1]; y q[2];"},
                                    {"const int n = 3; int k = n/2; rx(k) q[0];", "rx(1) q[0];"},
                                    {"const int n = 3; rx(float(n)/2) q[0];", "rx(1.5) q[0];"},
                                    {"rx(4/2 + pi*1/2 + 1.0/2) q[0];", "rx(2.5 + 0.5*pi) q[0];"},
                                    {"float t = 1/2; gate unused a { rx(1/2) a; }", ""}});
}

TEST(QasmArithmetic, ThePhaseOfUWarnsOnlyWhereItShows) {
  expect_same_circuits(qasm3_head,
                       {{"ctrl @ U(2*pi, 0, 0) q[0], q[1];", "z q[0];"},
                        {"ctrl @ U(pi, 0, pi) q[0], q[1];", "cx q[0], q[1];"},
                        {"ctrl @ u3(1, 2, 3) q[0], q[1];", "cu3(1, 2, 3) q[0], q[1];"},
                        {"negctrl @ u2(0, pi) q[0], q[1];", "h q[1]; ch q[0], q[1];"},
                        {"pow(0.5) @ U(pi, 0, pi) q[0];", "sx q[0];"}},
                       1);
  expect_same_circuits(qasm3_head, {{"ctrl @ U(0, 0, 1) q[0], q[1];", "cp(1) q[0], q[1];"},
                                    {"ctrl @ u3(1, 0, 0) q[0], q[1];", "cry(1) q[0], q[1];"},
                                    {"inv @ U(1, 2, 3) q[0];", "U(-1, -3, -2) q[0];"},
                                    {"pow(2) @ U(3, 0, 0) q[0];", "ry(6) q[0];"},
                                    {"pow(0.5) @ U(1, 0, 0) q[0];", "ry(0.5) q[0];"},
                                    {"gate unused a, b { ctrl @ U(1, 2, 3) a, b; }", ""}});
  EXPECT_THAT(qasm_warnings(qasm3_head + "gate g a { U(1, 2, 3) a; }\n"
                                         "gate wide a, b, d { ctrl @ g a, d; }\n"
                                         "g q[0]; wide q[0], q[1], q[2]; ctrl @ g q[0], q[1];"),
              ElementsAre(AllOf(StartsWith("line 3:"), HasSubstr("phase of U"))));
}

TEST(QasmArithmetic, WarningsAreAppendedAndNameTheFile) {
  const Scratch folder;
  const std::filesystem::path path = folder.write("half.qasm", qasm3_head + "rz(1/2) q[0];");
  std::vector<std::string> warnings{"earlier"};
  EXPECT_EQ(read_qasm(path, warnings).gates.size(), 1);
  EXPECT_EQ(read_doped_circuit(path, 1e-6, warnings).modes, 4);
  const auto named = StartsWith(path.string() + ": line 2:");
  EXPECT_THAT(warnings, ElementsAre("earlier", named, named));
}

TEST(QasmArithmetic, AnIntegerThatADoubleRoundsHasNoLastDigit) {
  expect_same_circuits(qasm3_head, {{"rx(9007199254740991 % 2) q;", "rx(1) q;"}});
  expect_qasm_errors(qasm3_head, {{"rx(9007199254740993 % 2) q;", "under 2^53"},
                                  {"rx(9007199254740993 & 1) q;", "between integers"}});
}

}  // namespace
}  // namespace tdoped
