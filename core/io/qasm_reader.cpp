#include <algorithm>
#include <deque>
#include <set>

#include <fmt/core.h>

#include "tdoped/circuits/detail/recogniser.h"
#include "tdoped/io/detail/qasm_gates.h"
#include "tdoped/io/detail/text.h"
#include "tdoped/io/qasm.h"

namespace tdoped {
namespace {

using detail::excerpt;
using detail::GateCall;
using detail::GateDefinition;
using detail::QasmExpression;

/// A file may expand to this many standard gates, and so many more for each of its bytes.
constexpr double kBaseWork = 4e6;
constexpr double kWorkPerByte = 20;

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

class QasmReader {
 public:
  QasmReader(std::string_view text, std::function<void(QubitGate)> sink)
      : lexer_(text),
        sink_(std::move(sink)),
        work_left_(kBaseWork + kWorkPerByte * static_cast<double>(text.size())) {}

  /// Returns the number of qubits.
  int read() {
    while (!lexer_.peek().empty()) {
      if (!lexer_.take(";")) statement();
    }
    if (wires_.empty()) throw InputError("the circuit declares no qubits");
    return static_cast<int>(wires_.size());
  }

 private:
  /// Consecutive qubits: a register or one of its qubits.
  struct Range {
    int first;
    int size;
  };
  struct Wire {
    bool used = false;
    int measured_at = 0;
  };

  void statement() {
    const int line = lexer_.line();
    const std::string_view word = lexer_.expect_name();
    if (word == "gate") {
      define_gate();
      return;
    }
    if (word == "OPENQASM") {
      const std::string_view version = lexer_.next();
      if (version[0] != '2' && version[0] != '3') lexer_.fail("only OpenQASM 2 and 3 are read");
    } else if (word == "include") {
      include_file();
    } else if (word == "qreg" || word == "qubit" || word == "creg" || word == "bit") {
      declare_register(word[0] == 'q', line);
    } else if (word == "const" || word == "float" || word == "int" || word == "uint" ||
               word == "angle") {
      declare_constant(word);
    } else if (word == "barrier" || word == "opaque") {
      skip_statement();
    } else if (word == "measure" || (bit_registers_.contains(word) && at_assignment())) {
      measure(word != "measure", line);
    } else if (word == "reset") {
      reset();
    } else {
      apply_gate(word, line);
    }
    lexer_.expect(";");
  }

  [[nodiscard]] bool at_assignment() const { return lexer_.peek() == "[" || lexer_.peek() == "="; }

  void skip_statement() {
    while (lexer_.peek() != ";") lexer_.next();
  }

  void include_file() {
    const std::string_view name = lexer_.next();
    if (name.find("qelib1.inc") == name.npos && name.find("stdgates.inc") == name.npos) {
      lexer_.fail(
          fmt::format("cannot include {}; paste its definitions into this file", excerpt(name)));
    }
  }

  int whole_number() {
    const double value = QasmExpression(lexer_, scope_).evaluate();
    if (value != std::floor(value)) lexer_.fail("expected a whole number");
    return static_cast<int>(std::clamp(value, -1e9, 1e9));
  }

  std::optional<int> subscript() {
    if (!lexer_.take("[")) return std::nullopt;
    const int value = whole_number();
    lexer_.expect("]");
    return value;
  }

  void grow_to(int qubits) {
    if (qubits > kMaxModes)
      lexer_.refuse(fmt::format("a circuit has at most {} qubits", kMaxModes));
    if (qubits > std::ssize(wires_)) wires_.resize(qubits);
  }

  void declare_register(bool quantum, int line) {
    const std::optional<int> before = subscript();
    const std::string_view name = lexer_.expect_name();
    const int size = subscript().value_or(before.value_or(1));
    if (size < 1) lexer_.fail("a register needs a positive size");
    if (!quantum) {
      bit_registers_.insert(name);
      if (at_assignment()) measure(true, line);
      return;
    }
    const int first = static_cast<int>(wires_.size());
    if (!registers_.emplace(name, Range{first, size}).second) {
      lexer_.fail("the register " + excerpt(name) + " is declared twice");
    }
    grow_to(first + size);
  }

  void declare_constant(std::string_view type) {
    if (type == "const") type = lexer_.expect_name();
    subscript();
    const std::string_view name = lexer_.expect_name();
    lexer_.expect("=");
    const double value = QasmExpression(lexer_, scope_).evaluate();
    scope_.constants[name] = type.ends_with("int") ? std::trunc(value) : value;
  }

  Range operand() {
    const std::string_view name = lexer_.expect_name();
    if (name[0] == '$' && registers_.empty() &&
        name.find_first_not_of("0123456789", 1) == name.npos) {
      const int qubit =
          static_cast<int>(std::min(1e9, detail::parse_number(name.substr(1)).value_or(1e9)));
      grow_to(qubit + 1);
      return {qubit, 1};
    }
    const auto place = registers_.find(name);
    if (place == registers_.end()) lexer_.fail(excerpt(name) + " is not a declared qubit register");
    const Range whole = place->second;
    const std::optional<int> index = subscript();
    if (!index) {
      spend(whole.size / 16.0);
      return whole;
    }
    if (*index >= whole.size || *index < -whole.size) {
      lexer_.fail(
          fmt::format("{} has {} qubits, and no index {}", excerpt(name), whole.size, *index));
    }
    return {whole.first + (*index + whole.size) % whole.size, 1};
  }

  void measure(bool assigned, int line) {
    if (assigned) {
      subscript();
      lexer_.expect("=");
      lexer_.expect("measure");
    }
    const Range range = operand();
    for (int i = 0; i < range.size; ++i) wires_[range.first + i].measured_at = line;
    if (lexer_.take("->")) {
      lexer_.expect_name();
      subscript();
    }
  }

  void reset() {
    const Range range = operand();
    for (int i = 0; i < range.size; ++i) {
      if (!wires_[range.first + i].used) continue;
      lexer_.fail("'reset' after a gate is not unitary; remove it, or use a fresh qubit");
    }
  }

  void spend(double work) {
    work_left_ -= work;
    if (work_left_ < 0) lexer_.refuse("the gate definitions expand too far: see docs/limits.md");
  }

  const GateDefinition& find_gate(std::string_view name) {
    if (const auto place = gates_.find(name); place != gates_.end()) return *place->second;
    if (const char* construct = unsupported_construct(name)) {
      lexer_.fail(
          fmt::format("'{}' starts {}, which is not supported; export the circuit as a flat "
                      "list of gates",
                      name, construct));
    }
    const detail::StandardGate* standard = detail::find_standard_gate(name);
    if (standard == nullptr) {
      lexer_.fail(
          fmt::format("unknown gate {}; define it in the file with 'gate', or export the "
                      "circuit in standard gates",
                      excerpt(name)));
    }
    definitions_.push_back({standard->parameters, standard->qubits, standard});
    return *(gates_[name] = &definitions_.back());
  }

  /// Returns the name of the gate, which is `word` if that is no modifier.
  std::string_view modifiers(std::string_view word, GateCall& call) {
    for (;; word = lexer_.expect_name()) {
      if (word == "inv") {
        detail::QasmLexer minus_one("-1");
        call.powers.emplace_back(minus_one, scope_);
      } else if (word == "pow") {
        call.powers.emplace_back(lexer_, scope_);
      } else if (word == "ctrl" || word == "negctrl") {
        const int count = lexer_.peek() == "(" ? whole_number() : 1;
        call.controls.insert(call.controls.end(), std::clamp(count, 0, kMaxGateQubits + 1),
                             word == "ctrl" ? 1 : 0);
      } else {
        return word;
      }
      lexer_.expect("@");
    }
  }

  /// Everything up to the operands.
  GateCall call_head(std::string_view& name) {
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

  void check_operands(std::string_view name, const GateCall& call,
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

  /// Names separated by commas, with their positions.
  std::map<std::string_view, int> name_list() {
    std::map<std::string_view, int> names;
    do {
      const std::string_view name = lexer_.expect_name();
      if (!names.emplace(name, static_cast<int>(names.size())).second) {
        lexer_.fail("the name " + excerpt(name) + " comes twice");
      }
    } while (lexer_.take(","));
    return names;
  }

  void define_gate() {
    const std::string_view name = lexer_.expect_name();
    if (lexer_.take("(") && !lexer_.take(")")) {
      scope_.parameters = name_list();
      lexer_.expect(")");
    }
    const std::map<std::string_view, int> qubits = name_list();
    GateDefinition gate{static_cast<int>(scope_.parameters.size()),
                        static_cast<int>(qubits.size())};
    lexer_.expect("{");
    while (!lexer_.take("}")) {
      if (lexer_.take("barrier")) {
        skip_statement();
      } else {
        const GateCall& call = gate.body.emplace_back(inner_call(qubits));
        gate.cost += call.cost() + call.qubits() / 16.0;
        gate.depth = std::max(gate.depth, call.gate->depth + 1);
      }
      lexer_.expect(";");
    }
    if (gate.depth > detail::kMostNesting)
      lexer_.refuse("the gate definitions are nested too deeply");
    scope_.parameters.clear();
    gates_[name] = &definitions_.emplace_back(std::move(gate));
  }

  GateCall inner_call(const std::map<std::string_view, int>& qubits) {
    std::string_view name = lexer_.expect_name();
    GateCall call = call_head(name);
    for (bool more = lexer_.at_name(); more; more = lexer_.take(",")) {
      const std::string_view operand = lexer_.expect_name();
      if (!qubits.contains(operand)) lexer_.fail(excerpt(operand) + " is not a qubit of this gate");
      call.operands.push_back(qubits.at(operand));
    }
    check_operands(name, call, call.operands);
    if (call.arguments.empty() && !call.is_modified() && call.qubits() <= 2 &&
        call.gate->depth == 0) {
      call.constant = call.matrix({});
    }
    return call;
  }

  void apply_gate(std::string_view name, int line) {
    const GateCall call = call_head(name);
    std::vector<Range> ranges;
    int repeats = 1;
    for (bool more = lexer_.at_name(); more; more = lexer_.take(",")) {
      const Range range = ranges.emplace_back(operand());
      if (range.size > 1 && repeats > 1 && range.size != repeats)
        lexer_.fail("the registers differ in size");
      repeats = std::max(repeats, range.size);
    }
    spend(repeats * (call.cost() + static_cast<double>(ranges.size()) / 16));
    std::vector<int> qubits(ranges.size());
    for (int repeat = 0; repeat < repeats; ++repeat) {
      for (std::size_t i = 0; i < ranges.size(); ++i) {
        qubits[i] = ranges[i].first + repeat % ranges[i].size;
        use(qubits[i], name);
      }
      check_operands(name, call, qubits);
      try {
        expand(call, {}, qubits, [&](ComplexMatrix matrix, const std::vector<int>& operands) {
          sink_({std::move(matrix), operands, {std::string(name.substr(0, 40)), line}});
        });
      } catch (const InputError& error) {
        lexer_.fail(error.what());
      }
    }
  }

  void use(int qubit, std::string_view name) {
    wires_[qubit].used = true;
    if (wires_[qubit].measured_at == 0) return;
    lexer_.fail(
        fmt::format("gate {} follows the measurement of qubit {} on line {}; mid-circuit "
                    "measurements are not supported, so move it to the end or remove it",
                    excerpt(name), qubit, wires_[qubit].measured_at));
  }

  detail::QasmLexer lexer_;
  std::function<void(QubitGate)> sink_;
  double work_left_;
  detail::QasmScope scope_;
  std::map<std::string_view, Range> registers_;
  std::set<std::string_view> bit_registers_;
  std::vector<Wire> wires_;
  std::deque<GateDefinition> definitions_;  // Calls point into it, also after a redefinition.
  std::map<std::string_view, const GateDefinition*> gates_;
};

}  // namespace

QubitCircuit parse_qasm(std::string_view text) {
  QubitCircuit circuit;
  circuit.qubits =
      QasmReader(text, [&](QubitGate gate) { circuit.gates.push_back(std::move(gate)); }).read();
  return circuit;
}

QubitCircuit read_qasm(const std::filesystem::path& path) {
  const std::string text = read_text(path);
  return detail::naming(path, [&] { return parse_qasm(text); });
}

DopedCircuit read_doped_circuit(const std::filesystem::path& path, double precision) {
  const std::string text = read_text(path);
  return detail::naming(path, [&] {
    detail::Recogniser recogniser(precision);
    return recogniser.finish(
        QasmReader(text, [&](const QubitGate& gate) { recogniser.add(gate); }).read());
  });
}

}  // namespace tdoped
