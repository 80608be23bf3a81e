#pragma once

#include "support.h"

#include "tdoped/io/qasm.h"

namespace tdoped {

using TextPairs = std::vector<std::pair<std::string, std::string>>;

/// Each takes one line, so what follows starts on line 2.
inline const std::string qasm2_head =
    "OPENQASM 2.0; include \"qelib1.inc\"; qreg q[4]; creg c[4];\n";
inline const std::string qasm3_head =
    "OPENQASM 3.0; include \"stdgates.inc\"; qubit[4] q; bit[4] c;\n";

inline ComplexMatrix qasm_unitary(const std::string& text) {
  const QubitCircuit circuit = parse_qasm(text);
  return oracle::apply(circuit, oracle::identity(circuit.qubits));
}

inline std::vector<std::string> qasm_warnings(const std::string& text) {
  std::vector<std::string> warnings;
  parse_qasm(text, warnings);
  return warnings;
}

/// After the head, the two texts of each pair are one unitary, and the first gives so many
/// warnings.
inline void expect_same_circuits(const std::string& head, const TextPairs& pairs,
                                 std::size_t warnings = 0) {
  for (const auto& [text, plain] : pairs) {
    SCOPED_TRACE(text);
    EXPECT_LT(oracle::distance(qasm_unitary(head + text), qasm_unitary(head + plain)), 1e-12);
    EXPECT_THAT(qasm_warnings(head + text), testing::SizeIs(warnings));
  }
}

/// After the head, the first text of each pair is an error on line 2 with the second in its
/// message.
inline void expect_qasm_errors(const std::string& head, const TextPairs& cases) {
  for (const auto& test : cases) {
    EXPECT_THAT(error_of([&] { parse_qasm(head + test.first); }),
                AllOf(testing::StartsWith("line 2:"), HasSubstr(test.second)))
        << test.first;
  }
}

}  // namespace tdoped
