#include "tdoped/io/detail/qasm_gate_parser.h"

#include <algorithm>

#include <fmt/core.h>

#include "tdoped/io/detail/text.h"

namespace tdoped::detail {
namespace {

/// What OpenQASM 3 has and tdoped does not; null for any other word.
const char* unsupported_construct(std::string_view word) {
  static const std::map<std::string_view, const char*> constructs{{"def", "a subroutine"},
                                                                  {"extern", "a subroutine"},
                                                                  {"for", "a loop"},
                                                                  {"while", "a loop"},
                                                                  {"if", "classical control"},
                                                                  {"switch", "classical control"},
                                                                  {"input", "a free parameter"},
                                                                  {"output", "a classical output"},
                                                                  {"let", "an alias"},
                                                                  {"box", "timing"},
                                                                  {"delay", "timing"},
                                                                  {"defcal", "a calibration"},
                                                                  {"cal", "a calibration"},
                                                                  {"array", "classical data"},
                                                                  {"bool", "classical data"}};
  const auto place = constructs.find(word);
  return place == constructs.end() ? nullptr : place->second;
}

}  // namespace

const GateDefinition& QasmGateParser::find_gate(std::string_view name) {
  if (const auto place = gates_.find(name); place != gates_.end()) return *place->second;
  if (const char* construct = unsupported_construct(name)) {
    lexer_.fail(
        fmt::format("'{}' starts {}, which is not supported; export the circuit as a flat "
                    "list of gates",
                    name, construct));
  }
  const StandardGate* standard = find_standard_gate(name);
  if (standard == nullptr) {
    lexer_.fail(
        fmt::format("unknown gate {}; define it in the file with 'gate', or export the "
                    "circuit in standard gates",
                    excerpt(name)));
  }
  definitions_.push_back({standard->parameters, standard->qubits, standard});
  return *(gates_[name] = &definitions_.back());
}

std::string_view QasmGateParser::modifiers(std::string_view word, GateCall& call) {
  for (;; word = lexer_.expect_name()) {
    if (word == "inv") {
      QasmLexer minus_one("-1");
      call.powers.emplace_back(minus_one, scope_);
    } else if (word == "pow") {
      call.powers.emplace_back(lexer_, scope_);
    } else if (word == "ctrl" || word == "negctrl") {
      const int count = lexer_.peek() == "(" ? whole_number(lexer_, scope_) : 1;
      call.controls.insert(call.controls.end(), std::clamp(count, 0, kMaxGateQubits + 1),
                           word == "ctrl" ? 1 : 0);
    } else {
      return word;
    }
    lexer_.expect("@");
  }
}

GateCall QasmGateParser::call_head(std::string_view& name) {
  GateCall call;
  name = modifiers(name, call);
  call.gate = &find_gate(name);
  if (lexer_.take("(") && !lexer_.take(")")) {
    do {
      call.arguments.emplace_back(lexer_, scope_);
    } while (lexer_.take(","));
    lexer_.expect(")");
  }
  if (std::ssize(call.arguments) != call.gate->parameters) {
    lexer_.fail(fmt::format("gate {} takes {} parameters, not {}", excerpt(name),
                            call.gate->parameters, call.arguments.size()));
  }
  if (call.is_modified() && call.qubits() > kMaxGateQubits) {
    lexer_.refuse(fmt::format("a modified gate has at most {} qubits", kMaxGateQubits));
  }
  return call;
}

void QasmGateParser::check_operands(std::string_view name, const GateCall& call,
                                    std::vector<int> operands) const {
  if (std::ssize(operands) != call.qubits()) {
    lexer_.fail(fmt::format("gate {} acts on {} qubits, not {}", excerpt(name), call.qubits(),
                            operands.size()));
  }
  std::sort(operands.begin(), operands.end());
  if (std::adjacent_find(operands.begin(), operands.end()) != operands.end()) {
    lexer_.fail(fmt::format("gate {} has the same qubit twice", excerpt(name)));
  }
}

std::map<std::string_view, int> QasmGateParser::name_list() {
  std::map<std::string_view, int> names;
  do {
    const std::string_view name = lexer_.expect_name();
    if (!names.emplace(name, static_cast<int>(names.size())).second) {
      lexer_.fail("the name " + excerpt(name) + " comes twice");
    }
  } while (lexer_.take(","));
  return names;
}

void QasmGateParser::define_gate() {
  const std::string_view name = lexer_.expect_name();
  if (lexer_.take("(") && !lexer_.take(")")) {
    scope_.parameters = name_list();
    lexer_.expect(")");
  }
  const std::map<std::string_view, int> qubits = name_list();
  GateDefinition gate{static_cast<int>(scope_.parameters.size()), static_cast<int>(qubits.size())};
  lexer_.expect("{");
  while (!lexer_.take("}")) {
    if (lexer_.take("barrier")) {
      lexer_.skip_statement();
    } else {
      const GateCall& call = gate.body.emplace_back(inner_call(qubits));
      gate.cost += call.cost() + call.qubits() / 16.0;
      gate.depth = std::max(gate.depth, call.gate->depth + 1);
    }
    lexer_.expect(";");
  }
  if (gate.depth > kMostNesting) lexer_.refuse("the gate definitions are nested too deeply");
  scope_.parameters.clear();
  gates_[name] = &definitions_.emplace_back(std::move(gate));
}

GateCall QasmGateParser::inner_call(const std::map<std::string_view, int>& qubits) {
  std::string_view name = lexer_.expect_name();
  GateCall call = call_head(name);
  for (bool more = lexer_.at_name(); more; more = lexer_.take(",")) {
    const std::string_view operand = lexer_.expect_name();
    if (!qubits.contains(operand)) lexer_.fail(excerpt(operand) + " is not a qubit of this gate");
    call.operands.push_back(qubits.at(operand));
  }
  QasmGateParser::check_operands(name, call, call.operands);
  if (call.arguments.empty() && !call.is_modified() && call.qubits() <= 2 &&
      call.gate->depth == 0) {
    call.constant = call.matrix({});
  }
  return call;
}

}  // namespace tdoped::detail
