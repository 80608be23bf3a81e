#include <fmt/format.h>

#include "io/qasm_support.h"

namespace tdoped {
namespace {

using testing::ContainsRegex;

TEST(QasmGates, TwoDefinitionsMustAgree) {
  EXPECT_THAT(
      error_of([] {
        parse_qasm(qasm2_head + "gate e a, b { rxx(0.2) a, b; }\ngate e a, b { rxx(0.7) a, b; }");
      }),
      AllOf(HasSubstr("line 3: gate 'e' is defined twice"), HasSubstr("line 2")));
  expect_same_circuits(
      qasm2_head,
      {{"gate e(t) a { rx(-t/2) a; } gate e(s) b { rx(-s / 2.0) b; } e(2) q;", "rx(-1) q;"}});
  expect_same_circuits(qasm2_head, {{"h q[0]; gate h a { x a; } h q[1];", "h q[0]; x q[1];"}}, 1);
}

TEST(QasmGates, AGateMayHaveNoQubits) {
  expect_same_circuits(qasm3_head,
                       {{"gate global_phase(p0) {\n}\nx q[0];\nglobal_phase(0) ;", "x q[0];"},
                        {"gate turn(t) { gphase(t); } gate g a { turn(1); } ctrl @ g q[0], q[1];"
                         "ctrl @ turn(2) q[2];",
                         "p(1) q[0]; p(2) q[2];"}});
}

TEST(QasmGates, AKeywordOfVersion3MayNameAGate) {
  for (const char* name : {"inv", "angle", "ctrl", "pow", "box", "let", "bit", "delay", "pragma"}) {
    expect_same_circuits(qasm2_head,
                         {{fmt::format("gate {0}(t) a {{ rx(t) a; }} gate g a {{ {0}(1) a; }}"
                                       "{0}(2) q[0]; g q[1];",
                                       name),
                           "rx(2) q[0]; rx(1) q[1];"}});
  }
}

TEST(QasmGates, VendorGatesEqualTheirExpansions) {
  const std::string qubits = "qreg a[1]; qreg b[1]; qreg c[1];";
  const TextPairs shared{
      {"ecr a, b;", "s a; sx b; cx a, b; x a;"},
      {"rzx(0.3) a, b;", "h b; rzz(0.3) a, b; h b;"},
      {"dcx a, b;", "cx a, b; cx b, a;"},
      {"r(0.3, 0.5) a; prx(0.3, 0.5) b; U1q(0.3, 0.5) c;",
       "let q = a ++ b ++ c; rz(-0.5) q; rx(0.3) q; rz(0.5) q;"},
      {"cs a, b; csdg b, c; ccz a, b, c;",
       "ctrl @ s a, b; ctrl @ sdg b, c; h c; ccx a, b, c; h c;"},
      {"fsim(0.3, 0.5) a, b;", "rxx(0.3) a, b; ryy(0.3) a, b; cp(-0.5) a, b;"},
      {"Rz(1) a; ZZ a, b; RZZ(0.3) b, c;", "rz(1) a; rzz(pi/2) a, b; rzz(0.3) b, c;"},
      {"Rxxyyzz(1, 2, 3) a, b;", "rzz(3) a, b; ryy(2) a, b; rxx(1) a, b;"},
      {"i a; si a; ti b; phaseshift(1) c; cnot a, b; ccnot b, c, a;",
       "sdg a; tdg b; p(1) c; cx a, b; ccx b, c, a;"},
      {"cphaseshift(1) a, b; cphaseshift00(2) b, c;", "cp(1) a, b; negctrl(2) @ gphase(2) b, c;"},
      {"cphaseshift01(1) a, b; cphaseshift10(2) b, c;",
       "negctrl @ p(1) a, b; negctrl @ p(2) c, b;"},
      {"pswap(0.3) a, b;", "swap a, b; rzz(0.3) a, b;"}};
  expect_same_circuits("OPENQASM 2.0; include \"hqslib1.inc\";" + qubits, shared);
  expect_same_circuits("OPENQASM 3.0;" + qubits, shared);
  expect_same_circuits(
      "OPENQASM 3.0;" + qubits,
      {{"v a; vi b; cv a, c;", "sx a; sxdg b; csx a, c;"},
       {"xx(1) a, b; yy(2) b, c; zz(3) a, b;", "rxx(1) a, b; ryy(2) b, c; rzz(3) a, b;"},
       {"xy(pi) a, b; xy(0.6) b, c;", "iswap a, b; rxx(-0.3) b, c; ryy(-0.3) b, c;"},
       {"ctrl @ gpi(0.3) a, b; gpi2(0.3) c;", "rz(-0.3) b; cx a, b; rz(0.3) b; r(pi/2, 0.3) c;"},
       {"ms(1, 2, 0.3) a, b;", "rz(-1) a; rz(-2) b; rxx(0.3) a, b; rz(1) a; rz(2) b;"}});
}

TEST(QasmGates, NamesWithSeveralMeaningsAreNotGuessed) {
  expect_qasm_errors(qasm2_head, {{"gpi(0.25) q[0];", "tools disagree on gate 'gpi'"},
                                  {"cv q[0], q[1];", "tools disagree"},
                                  {"sleep(1) q[0];", "unknown gate"}});
  const std::string head = "OPENQASM 2.0; include \"hqslib1_dev.inc\"; qreg q[2];";
  expect_same_circuits(head, {{"sleep(1) q[0]; x q[0];", "x q[0];"}});
  expect_same_circuits(head, {{"cu3(1, 2, 3) q[0], q[1];", "cu(1, 2, 3, 0) q[0], q[1];"}}, 1);
}

TEST(QasmGates, ARefusalNamesTheInnerGate) {
  const Scratch folder;
  const std::string definitions =
      "qreg q[3];\ngate inner(t) a, b, c {\nx a;\nrx(1/t) c;\n}\n"
      "gate outer(t) a, b, c { inner(t) a, b, c; }\n";
  EXPECT_THAT(error_of([&] { parse_qasm(definitions + "outer(0) q[0], q[1], q[2];"); }),
              HasSubstr("line 7: a parameter of 'rx' on line 4 is not a finite"));
  const DopedCircuit circuit =
      read_doped_circuit(folder.write("a.qasm", definitions + "outer(1) q[0], q[1], q[2];"));
  EXPECT_THAT(error_of<LimitError>([&] {
                simulate(circuit, CompressedState::vacuum(3), {.memory = MemoryLimit(1)});
              }),
              HasSubstr("line 7: at the non-Gaussian gate 'rx (line 4) in outer'"));
}

// TDOPED_INPUTS names a folder with real/.
TEST(QasmGates, AnExportOfFfsimIsRead) {
  const char* inputs = std::getenv("TDOPED_INPUTS");
  if (inputs == nullptr) GTEST_SKIP() << "TDOPED_INPUTS is not set";
  std::vector<std::string> warnings;
  const DopedCircuit circuit =
      read_doped_circuit(std::filesystem::path(inputs) / "real/fe4s4_lucj72.qasm", 1e-6, warnings);
  EXPECT_THAT(warnings, testing::IsEmpty());
  EXPECT_EQ(circuit.modes, 72);
  EXPECT_EQ(circuit.non_gaussian_count(), 35);  // Its cp gates with a nonzero angle.
  EXPECT_THAT(error_of<LimitError>([&] { simulate(circuit, {.memory = MemoryLimit(1e6)}); }),
              ContainsRegex("'cp .line [0-9]+. in ucj_balanced_jw'"));
}

TEST(QasmGates, TheIdleGatesDoNothing) {
  expect_same_circuits(qasm2_head, {{"u0(2) q; id q;", "x q; x q;"}});
}

}  // namespace
}  // namespace tdoped
