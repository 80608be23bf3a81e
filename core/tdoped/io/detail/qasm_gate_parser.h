#pragma once

#include <deque>
#include <map>

#include "tdoped/io/detail/qasm_gates.h"

namespace tdoped::detail {

/// Parses gate definitions and calls, and keeps the gates that are known so far.
class QasmGateParser {
 public:
  QasmGateParser(QasmLexer& lexer, QasmScope& scope) : lexer_(lexer), scope_(scope) {}

  /// After the word `gate`.
  void define_gate();
  /// From the first word of a call up to its operands. `name` becomes that of the gate.
  GateCall call_head(std::string_view& name);
  void check_operands(std::string_view name, const GateCall& call, std::vector<int> operands) const;

 private:
  const GateDefinition& find_gate(std::string_view name);
  /// Returns the name of the gate, which is `word` if that is no modifier.
  std::string_view modifiers(std::string_view word, GateCall& call);
  /// Names separated by commas, with their positions.
  std::map<std::string_view, int> name_list();
  GateCall inner_call(const std::map<std::string_view, int>& qubits);

  QasmLexer& lexer_;
  QasmScope& scope_;
  std::deque<GateDefinition> definitions_;  // Calls point into it, also after a redefinition.
  std::map<std::string_view, const GateDefinition*> gates_;
};

}  // namespace tdoped::detail
