#include "tdoped/io/qasm.h"

#include <fmt/format.h>

#include "support.h"

#include "tdoped/circuits/random_circuits.h"
#include "tdoped/gaussian/random_gaussian.h"

namespace tdoped {
namespace {

ComplexMatrix unitary_of(const std::string& text) {
  const QubitCircuit circuit = parse_qasm(text);
  return oracle::apply(circuit, oracle::identity(circuit.qubits));
}

TEST(Qasm, StandardGatesEqualTheirExpansions) {
  const std::vector<std::pair<std::string, std::string>> pairs{
      {"h a;", "U(pi/2, 0, pi) a;"},
      {"y a;", "U(pi, pi/2, pi/2) a;"},
      {"s a;", "t a; t a;"},
      {"sx a;", "sdg a; h a; sdg a;"},
      {"sxdg a; tdg a;", "inv @ sx a; pow(-0.25) @ z a;"},
      {"rx(0.3) a;", "h a; rz(0.3) a; h a;"},
      {"u2(0.2, 0.5) a;", "p(0.5) a; ry(pi/2) a; u1(0.2) a;"},
      {"cz a, b;", "h b; CX a, b; h b;"},
      {"cy a, b;", "sdg b; cx a, b; s b;"},
      {"ch a, b;", "ry(-pi/4) b; cz a, b; ry(pi/4) b;"},
      {"csx a, b;", "h b; cu1(pi/2) a, b; h b;"},
      {"crz(0.4) a, b;", "rz(0.2) b; cx a, b; rz(-0.2) b; cx a, b;"},
      {"crx(0.4) a, b; cry(1) b, a;", "ctrl @ rx(0.4) a, b; ctrl @ ry(1) b, a;"},
      {"cu(1, 2, 3, 0.4) a, b;", "p(0.4) a; cu3(1, 2, 3) a, b;"},
      {"cu3(1, 2, 3) a, b;", "cp(3) a, b; cry(1) a, b; cphase(2) a, b;"},
      {"swap a, c;", "cx a, c; cx c, a; cx a, c;"},
      {"iswap a, b;", "s a; s b; cz a, b; swap a, b;"},
      {"rzz(0.3) a, b;", "cx a, b; rz(0.3) b; cx a, b;"},
      {"rxx(0.3) a, b;", "h a; h b; rzz(0.3) a, b; h a; h b;"},
      {"ryy(0.3) a, b;", "sx a; sx b; rzz(0.3) a, b; sxdg a; sxdg b;"},
      {"xx_plus_yy(0.6, 0.2) a, b;", "rz(0.2) a; rxx(0.3) a, b; ryy(0.3) a, b; rz(-0.2) a;"},
      {"xx_minus_yy(0.6, 0.2) a, b;", "rz(-0.2) b; rxx(0.3) a, b; ryy(-0.3) a, b; rz(0.2) b;"},
      {"cswap a, b, c;", "cx c, b; ccx a, b, c; cx c, b;"},
      {"c3x a, b, c, d;", "ctrl(2) @ cx a, b, c, d;"},
      {"c3sqrtx a, b, c, d; c3sqrtx a, b, c, d;", "c3x a, b, c, d;"},
      {"rccx a, b, c;", "h c; t c; cx b, c; tdg c; cx a, c; t c; cx b, c; tdg c; h c;"},
      {"rc3x a, b, c, d;",
       "h d; t d; cx c, d; tdg d; h d; cx a, d; t d; cx b, d; tdg d; cx a, d; t d;"
       "cx b, d; tdg d; h d; t d; cx c, d; tdg d; h d;"},
      {"negctrl @ x a, b; ctrl @ gphase(0.3) a;", "x a; cx a, b; x a; p(0.3) a;"}};
  for (const auto& [gate, expansion] : pairs) {
    const std::string head = "qubit a; qubit b; qubit c; qubit d;";
    EXPECT_LT(oracle::distance(unitary_of(head + gate), unitary_of(head + expansion)), 1e-13)
        << gate;
  }
}

TEST(Qasm, ReadsDefinitionsRegistersAndExpressions) {
  const ComplexMatrix found = unitary_of(R"(OPENQASM 3.0;
    include "stdgates.inc"; // 注释
    const int n = 2; /* a comment
    over lines */ gate swap(θ) p, q { ry(-θ/2) q; barrier p; cx q, p; }
    gate wide a, b, c { swap(2**-1 * sqrt(4)) c, a; h b; }
    qubit[n] left; qreg right[2]; bit[2] out;
    reset left; h left; cx left, right; wide left[0], right[-1], left[1];
    rz(-2^2 + 3*cos(0) - 1e-1 + π) right[0]; barrier left, right;
    out = measure left; out[0] = measure right[0]; measure right[1] -> out[1];)");
  EXPECT_LT(
      oracle::distance(found, unitary_of("h $0; h $1; cx $0, $2; cx $1, $3; ry(-0.5) $0; cx $0, $1;"
                                         "h $3; rz(pi - 1.1) $2;")),
      1e-13);
}

TEST(Qasm, ErrorsNameTheLineAndTheCause) {
  const std::vector<std::pair<std::string, std::string>> cases{
      {"foo q[0];", "unknown gate 'foo'"},
      {"measure q[0] -> c[0]; x q[0];", "mid-circuit"},
      {"for int i in [0:1] { x q[i]; }", "a loop"},
      {"def f() {}", "a subroutine"},
      {"if (c == 1) x q[0];", "classical control"},
      {"x q[2];", "no index 2"},
      {"x r[0];", "'r'"},
      {"cx q[0], q[0];", "twice"},
      {"cx q[0];", "acts on 2"},
      {"rz q[0];", "takes 1"},
      {"rz(a) q[0];", "'a' has no value"},
      {"rz(1/0) q[0];", "not a finite"},
      {"x q[0]", "expected ';'"},
      {"x q[0]; reset q;", "not unitary"},
      {"gate g a { g a; }", "unknown gate 'g'"},
      {"include \"mine.inc\";", "paste"},
      {"qreg r[3]; cx q, r;", "differ in size"},
      {"gate g(n) a, b { ctrl(n) @ x a, b; }", "whole number"}};
  for (const auto& test : cases) {
    EXPECT_THAT(error_of([&] { parse_qasm("qreg q[2];\ncreg c[2];\n" + test.first); }),
                AllOf(HasSubstr("line 3"), HasSubstr(test.second)));
  }
}

TEST(Qasm, HasLimitsOnQubitsDepthAndExpansion) {
  std::string bomb = "qreg q[1]; gate g0 a { h a; }";
  for (int i = 1; i < 60; ++i)
    bomb += fmt::format("gate g{} a {{ g{} a; g{} a; }}", i, i - 1, i - 1);
  std::string chain = "gate g0 a { h a; }";
  for (int i = 1; i < 300; ++i) chain += fmt::format("gate g{} a {{ g{} a; }}", i, i - 1);
  for (const std::string& text : {bomb + "g59 q[0];", chain, std::string("qreg q[99999999999];"),
                                  "qreg q[1]; rz(" + std::string(100'000, '(')}) {
    EXPECT_THROW(parse_qasm(text), LimitError);
  }
}

TEST(Qasm, WhatIsWrittenReadsBackAsTheSameUnitary) {
  Rng rng(1);
  QubitCircuit circuit = random_matchgate_circuit(2, 10, 0, rng);
  for (const char* name : {"swap", "cx", "cz", "iswap", "ch"}) circuit.add(name, {1, 0});
  for (const char* name : {"id", "x", "y", "h", "t"}) circuit.add(name, {1});
  circuit.add("rxx", {0, 1}, {0});
  circuit.add("cp", {0, 1}, {1e-9});
  for (int i = 0; i < 30; ++i) circuit.gates.push_back({random_unitary(4, rng), {0, 1}});
  for (const QubitGate& gate : circuit.gates) {
    const QubitCircuit alone{2, {gate}};
    EXPECT_LT(oracle::distance(unitary_of(format_qasm(alone, true)),
                               oracle::apply(alone, oracle::identity(2))),
              1e-12)
        << format_qasm(alone);
  }
  EXPECT_EQ(parse_qasm(format_qasm(circuit)).gates.size(), circuit.gates.size());
}

}  // namespace
}  // namespace tdoped
