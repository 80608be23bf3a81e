#include <algorithm>
#include <set>

#include <fmt/core.h>

#include "tdoped/circuits/detail/recogniser.h"
#include "tdoped/io/detail/qasm_gate_parser.h"
#include "tdoped/io/detail/text.h"
#include "tdoped/io/qasm.h"

namespace tdoped {
namespace {

using detail::excerpt;
using detail::GateCall;
using detail::QasmExpression;

/// A file may expand to this many standard gates, and so many more for each of its bytes.
constexpr double kBaseWork = 4e6;
constexpr double kWorkPerByte = 20;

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
      gates_.define_gate();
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
      lexer_.skip_statement();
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

  void include_file() {
    const std::string_view name = lexer_.next();
    if (name.find("qelib1.inc") == std::string_view::npos &&
        name.find("stdgates.inc") == std::string_view::npos) {
      lexer_.fail(
          fmt::format("cannot include {}; paste its definitions into this file", excerpt(name)));
    }
  }

  std::optional<int> subscript() {
    if (!lexer_.take("[")) return std::nullopt;
    const int value = whole_number(lexer_, scope_);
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
        name.find_first_not_of("0123456789", 1) == std::string_view::npos) {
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

  void apply_gate(std::string_view name, int line) {
    const GateCall call = gates_.call_head(name);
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
      gates_.check_operands(name, call, qubits);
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
  detail::QasmGateParser gates_{lexer_, scope_};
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
