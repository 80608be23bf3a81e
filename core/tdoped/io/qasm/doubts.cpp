#include "tdoped/io/qasm/doubts.h"

#include <map>

#include <fmt/format.h>

namespace tdoped::detail {
namespace {

const char* explanation(Doubt doubt) {
  switch (doubt) {
    case Doubt::kRealDivision:
      return "a division of integer literals is read as real (1/2 is 0.5), as exporters mean it, "
             "but the OpenQASM 3 specification drops the remainder; write 1.0/2 to settle it";
    case Doubt::kIntegerDivision:
      return "an integer division drops its remainder, as the OpenQASM 3 specification says, but "
             "some tools keep it; write n/2.0 or floor(n/2.0) to settle it";
    case Doubt::kCaretAsPower:
      return "'^' on real numbers is read as a power, but in OpenQASM 3 it is XOR; write '**'";
    case Doubt::kPhaseOfU:
      return "under 'ctrl' or 'pow' the phase of U, u2 or u3 changes the result. It is read as "
             "Qiskit and Braket mean it, with cos(theta/2) as the first entry, but the OpenQASM 3 "
             "specification has another phase; write cu, or rz and ry, to settle it";
    case Doubt::kQuantinuumGate:
      return "cu3 and c3sqrtx are read as in Qiskit, but hqslib1.inc defines them otherwise; "
             "define the gate in the file to settle it";
    case Doubt::kLateDefinition:
      return "this gate is defined after a call to it, and the earlier calls are read as the "
             "built-in gate; move the definition up";
    case Doubt::kPragma:
      return "an unknown pragma is ignored; remove it if it does not change the circuit";
    case Doubt::kReset:
      return kResetIsLeftOut;
    default:
      return "an annotation is ignored; remove it if it does not change the circuit";
  }
}

}  // namespace

void QasmDoubts::note(Doubt doubt, int line) {
  if (!has(doubt)) lines_[static_cast<int>(doubt)] = line;
}

void QasmDoubts::merge(const QasmDoubts& other) {
  for (std::size_t kind = 0; kind < lines_.size(); ++kind) {
    if (lines_[kind] == 0) lines_[kind] = other.lines_[kind];
  }
}

std::vector<std::string> QasmDoubts::warnings() const {
  std::multimap<int, Doubt> by_line;
  for (std::size_t kind = 0; kind < lines_.size(); ++kind) {
    if (lines_[kind] > 0) by_line.emplace(lines_[kind], static_cast<Doubt>(kind));
  }
  std::vector<std::string> messages;
  messages.reserve(by_line.size());
  for (const auto& [line, doubt] : by_line) {
    messages.push_back(fmt::format("line {}: {}", line, explanation(doubt)));
  }
  return messages;
}

}  // namespace tdoped::detail
