#include "tdoped/io/qasm/gate_parser.h"

#include <algorithm>

#include <fmt/format.h>

#include "tdoped/circuits/gates/named_gates.h"
#include "tdoped/io/qasm/directives.h"
#include "tdoped/io/text/text.h"

namespace tdoped::detail {
namespace {

/// What OpenQASM 3 has and tdoped does not; null for any other word.
const char* unsupported_construct(std::string_view word) {
  static const std::map<std::string_view, const char*> constructs{
      {"def", "a subroutine"},
      {"extern", "a subroutine"},
      {"for", "a loop"},
      {"while", "a loop"},
      {"if", "classical control"},
      {"switch", "classical control"},
      {"end", "classical control"},
      {"input", "a free parameter"},
      {"output", "a classical output"},
      {"defcal", "a calibration"},
      {"cal", "a calibration"},
      {"defcalgrammar", "a calibration"},
      {"array", "classical data"},
      {"bool", "classical data"},
      {"complex", "classical data"}};
  const auto place = constructs.find(word);
  return place == constructs.end() ? nullptr : place->second;
}

/// The words that start a statement in both versions.
bool is_reserved(std::string_view word) {
  static const std::set<std::string_view> words{"OPENQASM", "include", "qreg",    "creg",  "gate",
                                                "opaque",   "barrier", "measure", "reset", "if"};
  return words.contains(word);
}

/// Qiskit and Quantinuum write a wait as a gate with one parameter.
bool is_wait(std::string_view name, const QasmScope& scope) {
  return name == "delay" || (name == "sleep" && scope.includes_hqslib);
}

const StandardGate* find_built_in(std::string_view name, const QasmScope& scope) {
  if (is_wait(name, scope)) return find_standard_gate("u0");
  if (const StandardGate* gate = find_standard_gate(name)) return gate;
  if (const StandardGate* gate = find_vendor_gate(name)) return gate;
  return scope.version == 3 ? find_braket_gate(name) : nullptr;
}

}  // namespace

const GateDefinition& QasmGateParser::find_gate(std::string_view name) {
  if (const auto place = defined_.find(name); place != defined_.end()) return *place->second;
  if (opaque_.contains(name)) fail_unknown(name);
  if (const auto place = built_in_.find(name); place != built_in_.end()) return *place->second;
  const StandardGate* standard = find_built_in(name, scope_);
  if (standard == nullptr) fail_unknown(name);
  GateDefinition& gate = definitions_.emplace_back();
  gate.parameters = standard->parameters;
  gate.qubits = standard->qubits;
  gate.standard = standard;
  gate.is_wait = is_wait(name, scope_);
  gate.has_u = name == "U" || name == "u2" || name == "u3";
  return *(built_in_[name] = &gate);
}

void QasmGateParser::fail_unknown(std::string_view name) const {
  const std::string advice =
      "define it in the file with 'gate', or export the circuit in standard gates";
  if (opaque_.contains(name)) {
    lexer_.fail(fmt::format("gate {} is opaque, so it has no matrix; {}", excerpt(name), advice));
  }
  if (const char* construct = unsupported_construct(name)) {
    lexer_.fail(
        fmt::format("'{}' starts {}, which is not supported; export the circuit as a flat "
                    "list of gates",
                    name, construct));
  }
  if (scope_.constants.contains(name) || lexer_.peek() == "=") {
    lexer_.fail(
        fmt::format("cannot assign to {}; a number keeps the value of its declaration, "
                    "and a measurement needs a declared bit",
                    excerpt(name)));
  }
  if (find_braket_gate(name) != nullptr) {
    lexer_.fail(
        fmt::format("tools disagree on gate {}, and only in OpenQASM 3 is it read as "
                    "Braket's; {}",
                    excerpt(name), advice));
  }
  lexer_.fail(fmt::format("unknown gate {}; {}", excerpt(name), advice));
}

std::string_view QasmGateParser::modifiers(std::string_view word, GateCall& call) {
  for (;; word = lexer_.expect_name()) {
    const bool control = word == "ctrl" || word == "negctrl";
    if (!control && word != "inv" && word != "pow") return word;
    if (is_defined(word) && lexer_.peek() != "@") return word;
    if (word == "inv") {
      call.powers.emplace_back(-1.0);
    } else if (word == "pow") {
      call.powers.emplace_back(lexer_, scope_, call.doubts);
    } else {
      const int count = lexer_.peek() == "(" ? whole_number(lexer_, scope_) : 1;
      if (count < 1) lexer_.fail("a gate needs a positive number of controls");
      call.controls.insert(call.controls.end(), std::min(count, kMaxGateQubits + 1),
                           word == "ctrl" ? 1 : 0);
    }
    lexer_.expect("@");
  }
}

GateCall QasmGateParser::call_head(std::string_view word) {
  GateCall call;
  call.line = lexer_.taken_line();
  call.name = modifiers(word, call);
  call.gate = &find_gate(call.name);
  if (lexer_.take("(") && !lexer_.take(")")) {
    do {
      call.arguments.emplace_back(lexer_, scope_, call.doubts);
    } while (lexer_.take(",") && lexer_.peek() != ")");
    lexer_.expect(")");
  }
  if (std::ssize(call.arguments) != call.gate->parameters) {
    lexer_.fail(fmt::format("gate {} takes {} parameters, not {}", excerpt(call.name),
                            call.gate->parameters, call.arguments.size()));
  }
  if (call.is_modified() && call.qubits() > kMaxGateQubits) {
    lexer_.refuse(fmt::format("a modified gate has at most {} qubits", kMaxGateQubits));
  }
  if (scope_.includes_hqslib && call.gate->standard != nullptr &&
      (call.name == "cu3" || call.name == "c3sqrtx")) {
    call.doubts.note(Doubt::kQuantinuumGate, call.line);
  }
  call.doubts.merge(call.gate->doubts);
  return call;
}

void QasmGateParser::check_operands(const GateCall& call, std::vector<int> operands) const {
  if (std::ssize(operands) != call.qubits()) {
    lexer_.fail(fmt::format("gate {} acts on {} qubits, not {}", excerpt(call.name), call.qubits(),
                            operands.size()));
  }
  std::sort(operands.begin(), operands.end());
  if (std::adjacent_find(operands.begin(), operands.end()) != operands.end()) {
    lexer_.fail(fmt::format("gate {} has the same qubit twice", excerpt(call.name)));
  }
}

QasmGateParser::Names QasmGateParser::name_list() {
  Names names;
  for (bool more = lexer_.at_name(); more; more = lexer_.take(",") && lexer_.at_name()) {
    const std::string_view name = lexer_.next();
    if (!names.emplace(name, static_cast<int>(names.size())).second) {
      lexer_.fail("the name " + excerpt(name) + " comes twice");
    }
  }
  return names;
}

QasmGateParser::Names QasmGateParser::parameter_list() {
  if (!lexer_.take("(")) return {};
  Names names = name_list();
  lexer_.expect(")");
  return names;
}

void QasmGateParser::declare_opaque() {
  const std::string_view name = lexer_.expect_name();
  const Names parameters = parameter_list();
  const Names qubits = name_list();
  const StandardGate* gate = find_built_in(name, scope_);
  if (gate == nullptr || gate->parameters != std::ssize(parameters) ||
      gate->qubits != std::ssize(qubits)) {
    opaque_.insert(name);
  }
}

void QasmGateParser::define_gate() {
  const std::string_view name = lexer_.expect_name();
  if (is_reserved(name)) lexer_.fail(excerpt(name) + " is a keyword, and cannot name a gate");
  GateDefinition gate;
  gate.line = lexer_.taken_line();
  if (built_in_.contains(name) && !is_defined(name)) {
    scope_.doubts.note(Doubt::kLateDefinition, gate.line);
  }
  scope_.parameters = parameter_list();
  const Names qubits = name_list();
  gate.parameters = static_cast<int>(scope_.parameters.size());
  gate.qubits = static_cast<int>(qubits.size());
  lexer_.expect("{");
  while (!lexer_.take("}")) body_statement(qubits, gate);
  if (gate.depth > kMostNesting) lexer_.refuse("the gate definitions are nested too deeply");
  scope_.parameters.clear();
  if (const auto earlier = defined_.find(name); earlier == defined_.end()) {
    defined_[name] = &definitions_.emplace_back(std::move(gate));
  } else if (!gate.repeats(*earlier->second)) {
    throw InputError(fmt::format(
        "line {}: gate {} is defined twice, and differently on line {}; give each its own name",
        gate.line, excerpt(name), earlier->second->line));
  }
}

void QasmGateParser::body_statement(const Names& qubits, GateDefinition& gate) {
  if (take_annotation(lexer_, scope_)) return;
  if (lexer_.at_pragma() && !is_defined(lexer_.peek())) {
    lexer_.next();
    lexer_.fail("a pragma cannot stand inside a gate definition");
  }
  const std::string_view word = lexer_.expect_name();
  if (word == "barrier" || (word == "delay" && lexer_.peek() == "[")) {
    if (word == "delay") declarations_.bracketed_duration();
    inner_operands(qubits);
  } else {
    GateCall call = call_head(word);
    call.operands = inner_operands(qubits);
    check_operands(call, call.operands);
    gate.append(std::move(call));
  }
  lexer_.expect(";");
}

std::vector<int> QasmGateParser::inner_operands(const Names& qubits) {
  std::vector<int> operands;
  for (bool more = lexer_.at_name(); more; more = lexer_.take(",") && lexer_.at_name()) {
    const std::string_view name = lexer_.next();
    if (!qubits.contains(name)) lexer_.fail(excerpt(name) + " is not a qubit of this gate");
    operands.push_back(qubits.at(name));
  }
  return operands;
}

}  // namespace tdoped::detail
