#include "io/qasm_support.h"

namespace tdoped {
namespace {

TEST(QasmStatements, ABraketUnitaryIsApplied) {
  expect_same_circuits(
      qasm3_head,
      {{"#pragma braket unitary([[0, 1.0], [1.0, 0]]) q[0]\nc[0] = measure q[0];", "x q[0];"},
       {"pragma braket unitary([[0, -1.0im], [0 - -1 im, 0]]) q[1]", "y q[1];"},
       {"#pragma braket unitary([[1.0, 0], [0, 0.70710678 + 0.70710678im]]) q[2]", "t q[2];"},
       {"#pragma braket unitary([[1,0,0,0], [0,1,0,0], [0,0,0,-1], [0,0,1,0]]) q[3], q[1]\nh q[3];",
        "cry(pi) q[3], q[1]; h q[3];"},
       {"#pragma braket verbatim\nbox{ x q[0]; }\n#pragma braket result expectation x(q[0]) @ "
        "z(q[1])",
        "x q[0];"}});
  expect_qasm_errors(
      qasm3_head, {{"#pragma braket unitary([[1, 1], [0, 1]]) q[0]", "not unitary"},
                   {"#pragma braket unitary([[1, 0], [0]]) q[0]", "square"},
                   {"#pragma braket unitary([[1, 0], [0, 1]]) q", "acts on 1 qubits, not 4"},
                   {"#pragma braket unitary([[1, 0], [0, 1]])\nx q[0];", "before its qubits"},
                   {"#pragma braket unitary([[1, 0], [0, 1]]) q[0] q[1]", "end of the line"},
                   {"gate g a { #pragma braket unitary([[0, 1], [1, 0]]) a\n}", "inside a gate"}});
}

TEST(QasmStatements, OtherDirectivesWarnOrAreRefused) {
  expect_same_circuits(qasm3_head,
                       {{"#pragma user alice's\npragma account 7\nx q[0];", "x q[0];"},
                        {"@bind port // a; b\n@tool.note {\"a\": 1}\nx q[0];", "x q[0];"},
                        {"gate g a {\n@reversible\nx a; } g q[0];", "x q[0];"}},
                       1);
  expect_qasm_errors(qasm3_head, {{"#pragma braket noise bit_flip(0.1) q[0]", "adds noise"},
                                  {"# pragma braket noise bit_flip(0.1) q[0]", "adds noise"},
                                  {"pragma simulator noise model \"a\"", "adds noise"},
                                  {"@inject_noise a\nx q[0];", "adds noise"},
                                  {"#pragma braket rotate q[0]", "Braket pragma"},
                                  {"#pragma a; x q[0];", "hide a statement"},
                                  {"@note x q[0];", "hide a statement"},
                                  {"@ x q[0];", "no annotation"},
                                  {"#include \"more.inc\"", "'#include'"}});
}

TEST(QasmStatements, NothingIsSkippedUnread) {
  expect_qasm_errors(qasm2_head, {{"barrier q\nx q[0];", "expected ';', found 'x'"},
                                  {"barrier q, x q[0];", "'x' is not a declared"},
                                  {"barrier q[4];", "no index 4"},
                                  {"gate g a { barrier a\nx a; }", "expected ';'"},
                                  {"opaque g a\nx q[0];", "expected ';'"},
                                  {"opaque g a; g q[0];", "opaque"},
                                  {"opaque rx a; rx(1) q[0];", "opaque"},
                                  {"gate reset a { x a; }", "keyword"},
                                  {"include \"my_qelib1.inc\";", "cannot include"},
                                  {"include \"qelib1.inc\n;", "in quotes"},
                                  {"OPENQASM 2.0;", "second"},
                                  {"qubit[2] r[3];", "two sizes"},
                                  {"ctrl(-1) @ x q[0];", "positive number of controls"},
                                  {"delay[1ns x q[0]] q;", "expected ']'"},
                                  {"box { x q[0];", "never ends"},
                                  {"x q[0]; }", "found '}'"}});
  expect_qasm_errors("\n", {{"OPENQASM 20;", "only OpenQASM 2 and 3"},
                            {"x $0; qubit q;", "after physical qubits"}});
  expect_same_circuits(qasm2_head, {{"# a comment\n// one more\rx q[0];\r\n", "x q[0];"},
                                    {"barrier; barrier q[0], c[0]; x q[0];", "x q[0];"},
                                    {"qreg pragma[1]; x pragma [0];", "qreg r[1]; x r;"}});
  EXPECT_EQ(parse_qasm("x $0; barrier $0, $5;").qubits, 1);
}

TEST(QasmStatements, TimingDoesNothing) {
  expect_same_circuits(qasm2_head, {{"opaque delay(param0) q0; delay(1) q; reset q; x q[0];"
                                     "delay(160.0) q[1]; measure q -> c; delay(1) q[0];",
                                     "x q[0];"}});
  expect_same_circuits(
      qasm3_head,
      {{"x q[0]; delay[160dt] q[1]; delay[1.5e2 µs] q, ; nop q[2];", "x q[0];"},
       {"duration d = 2 * (10ns + 1us); stretch s; delay[s - d/2] q; x q[0];", "x q[0];"},
       {"gate g a { delay[1ms] a; x a; } g q[0];", "x q[0];"},
       {"box { x q[0]; box[100ns] { h q[0]; } } s q[0];", "x q[0]; h q[0]; s q[0];"}});
}

TEST(QasmStatements, AliasesAndSlicesNameTheirQubits) {
  expect_same_circuits(
      qasm3_head,
      {{"let r = q[0:1]; x r[0];", "x q[0];"},
       {"let r = q[{3, 0,}] ++ q[1]; x r[0]; h r[-1];", "x q[3]; h q[1];"},
       {"let r = q[3:-1:0]; let s = r[1:]; x s[0];", "x q[2];"},
       {"cx q[:1], q[-2:-1];", "cx q[0], q[2]; cx q[1], q[3];"},
       {"h q[0:3:5];", "h q[0]; h q[3];"},
       {"let d = c[0:1]; bit[2] e = \"01\"; x q[0]; d[0:1] = measure q[2:3];", "x q[0];"},
       {"gate g(t,) a, b, { crx(t,) a, b,; } g(1,) q[0,], q[1],;", "crx(1) q[0], q[1];"}});
  expect_qasm_errors(qasm3_head, {{"let r = q ++ q[0];", "same qubit twice"},
                                  {"let q = q[0];", "declared twice"},
                                  {"let r = q[1]; cx r, q[1];", "same qubit twice"},
                                  {"let r = q[1]; measure r; x q[1];", "mid-circuit"},
                                  {"x q[2:1];", "empty"},
                                  {"x q[0:4];", "no index 4"},
                                  {"x q[0:0:1];", "step"}});
}

}  // namespace
}  // namespace tdoped
