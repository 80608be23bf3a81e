#include "tdoped/io/qasm/reader.h"

#include <algorithm>
#include <bit>

#include <fmt/format.h>

#include "tdoped/io/qasm.h"
#include "tdoped/io/qasm/directives.h"
#include "tdoped/io/qasm/gate_parser.h"
#include "tdoped/io/qasm/registers.h"
#include "tdoped/io/text/text.h"

namespace tdoped::detail {
namespace {

/// A file may expand to this many standard gates, and so many more for each of its bytes.
constexpr double kBaseWork = 4e6;
constexpr double kWorkPerByte = 20;

GateOrigin origin_of(const GateCall& source, const GateCall& statement) {
  const std::string_view name = statement.name.substr(0, 40);
  if (&source == &statement) return {std::string(name), statement.line};
  return {fmt::format("{} (line {}) in {}", source.name.substr(0, 40), source.line, name),
          statement.line};
}

class StatementParser {
 public:
  StatementParser(std::string_view text, std::function<void(QubitGate)> sink, CircuitUse purpose)
      : lexer_(text),
        sink_(std::move(sink)),
        purpose_(purpose),
        work_left_(kBaseWork + kWorkPerByte * static_cast<double>(text.size())) {
    scope_.version = qasm_version(text);
  }

  CircuitNotes read(const std::string& prefix, std::vector<std::string>& warnings) {
    while (!lexer_.peek().empty()) {
      if (!punctuation() && !directive()) statement();
    }
    if (!open_boxes_.empty()) {
      throw InputError(fmt::format("line {}: the box never ends", open_boxes_.back()));
    }
    if (registers_.qubits() == 0) throw InputError("the circuit declares no qubits");
    for (const std::string& warning : scope_.doubts.warnings())
      warnings.push_back(prefix + warning);
    return {registers_.qubits(), registers_.are_physical(), registers_.bits};
  }

 private:
  struct Wire {
    bool used = false;
    int measured_at = 0;
  };

  bool punctuation() {
    if (open_boxes_.empty() || !lexer_.take("}")) return lexer_.take(";");
    open_boxes_.pop_back();
    return true;
  }

  bool directive() {
    if (!lexer_.at_pragma() || gates_.is_defined(lexer_.peek())) {
      return take_annotation(lexer_, scope_);
    }
    const int line = lexer_.line();
    if (const std::optional<ComplexMatrix> matrix = take_pragma(lexer_, scope_)) {
      apply_unitary(*matrix, line);
    }
    return true;
  }

  void statement() {
    const std::string_view word = lexer_.expect_name();
    const bool keyword = !gates_.is_defined(word);
    if (word == "gate") {
      gates_.define_gate();
    } else if (keyword && word == "box") {
      open_boxes_.push_back(lexer_.taken_line());
      if (lexer_.peek() == "[") declarations_.bracketed_duration();
      lexer_.expect("{");
    } else {
      if (registers_.is_bit_register(word) && (lexer_.peek() == "[" || lexer_.peek() == "=")) {
        assign_bits(registers_.bit_operand(word));
      } else if (!keyword || !keyword_statement(word)) {
        apply_gate(gates_.call_head(word));
      }
      lexer_.expect(";");
    }
  }

  /// False if the word is no keyword.
  bool keyword_statement(std::string_view word) {
    if (word == "qreg" || word == "qubit") {
      registers_.declare_qubits();
    } else if (word == "creg" || word == "bit") {
      const std::vector<int> bits = registers_.declare_bits();
      if (lexer_.peek() == "=") assign_bits(bits);
    } else if (word == "let") {
      spend(static_cast<double>(registers_.declare_alias()));
    } else if (word == "opaque") {
      gates_.declare_opaque();
    } else if (word == "barrier") {
      registers_.barrier_operands();
    } else if (word == "delay" && lexer_.peek() == "[") {
      declarations_.bracketed_duration();
      operands();
    } else if (word == "nop") {
      operands();
    } else if (word == "measure") {
      const std::vector<int> qubits = measure();
      if (lexer_.take("->")) store(qubits, registers_.bit_operand(lexer_.expect_name()));
    } else if (word == "reset") {
      reset();
    } else {
      return declarations_.parse(word);
    }
    return true;
  }

  std::vector<int> operand() {
    std::vector<int> qubits = registers_.operand();
    wires_.resize(registers_.qubits());
    spend(static_cast<double>(qubits.size()) / 16);
    return qubits;
  }

  std::vector<std::vector<int>> operands() {
    std::vector<std::vector<int>> list;
    for (bool more = lexer_.at_name(); more; more = lexer_.take(",") && lexer_.at_name()) {
      list.push_back(operand());
    }
    return list;
  }

  void assign_bits(const std::vector<int>& bits) {
    lexer_.expect("=");
    if (lexer_.take("measure")) {
      store(measure(), bits);
      if (lexer_.take("->")) store({}, registers_.bit_operand(lexer_.expect_name()));
    } else if (lexer_.at_string() || parse_qasm_number(lexer_.peek())) {
      if (lexer_.next().find_first_of("123456789") != std::string_view::npos)
        registers_.give_up_bits("bits are set to a value other than 0");
      for (const int bit : bits) registers_.bits.qubits[bit] = -1;
    } else {
      lexer_.fail_expecting("'measure' or a literal");
    }
  }

  std::vector<int> measure() {
    const int line = lexer_.taken_line();
    std::vector<int> qubits = operand();
    for (const int qubit : qubits) wires_[qubit].measured_at = line;
    return qubits;
  }

  void store(const std::vector<int>& qubits, const std::vector<int>& bits) {
    if (qubits.size() != bits.size())
      registers_.give_up_bits("the qubits and bits differ in number");
    for (std::size_t i = 0; i < std::min(qubits.size(), bits.size()); ++i)
      registers_.bits.qubits[bits[i]] = qubits[i];
  }

  void reset() {
    if (purpose_ == CircuitUse::kAsUnitary) scope_.doubts.note(Doubt::kReset, lexer_.taken_line());
    for (const int qubit : operand()) {
      if (!wires_[qubit].used) continue;
      lexer_.fail("'reset' after a gate is not unitary; remove it, or use a fresh qubit");
    }
  }

  void spend(double work) {
    work_left_ -= work;
    if (work_left_ < 0)
      lexer_.refuse("the gate definitions expand too far: see docs/reference/limits.md");
  }

  void apply_gate(const GateCall& call) {
    const std::vector<std::vector<int>> ranges = operands();
    std::size_t repeats = 1;
    for (const std::vector<int>& range : ranges) {
      if (range.size() > 1 && repeats > 1 && range.size() != repeats)
        lexer_.fail("the registers differ in size");
      repeats = std::max(repeats, range.size());
    }
    spend(static_cast<double>(repeats) * (call.cost() + static_cast<double>(ranges.size()) / 16));
    scope_.doubts.merge(call.doubts);
    const MatrixSink emit = [&](ComplexMatrix matrix, const std::vector<int>& qubits,
                                const GateCall& source) {
      sink_({std::move(matrix), qubits, origin_of(source, call)});
    };
    std::vector<int> qubits(ranges.size());
    for (std::size_t repeat = 0; repeat < repeats; ++repeat) {
      for (std::size_t i = 0; i < ranges.size(); ++i)
        qubits[i] = ranges[i][repeat % ranges[i].size()];
      gates_.check_operands(call, qubits);
      if (call.gate->is_wait) continue;
      for (const int qubit : qubits) use(qubit, call.name);
      try {
        expand(call, {}, qubits, emit, scope_.doubts);
      } catch (const InputError& error) {
        lexer_.fail(error.what());
      }
    }
  }

  /// A pragma has no semicolon: its operands end with its line.
  void apply_unitary(const ComplexMatrix& matrix, int line) {
    std::vector<int> qubits;
    do {
      if (lexer_.line() != line) lexer_.fail("the unitary pragma ends before its qubits");
      const std::vector<int> part = operand();
      qubits.insert(qubits.end(), part.begin(), part.end());
    } while (lexer_.take(","));
    lexer_.take(";");
    if (!lexer_.peek().empty() && lexer_.line() == line)
      lexer_.fail_expecting("the end of the line");
    const GateDefinition gate{.qubits = std::countr_zero(static_cast<unsigned>(matrix.rows()))};
    gates_.check_operands({.name = "unitary", .gate = &gate}, qubits);
    for (const int qubit : qubits) use(qubit, "unitary");
    sink_({matrix, qubits, {"unitary", line}});
  }

  void use(int qubit, std::string_view name) {
    wires_[qubit].used = true;
    if (wires_[qubit].measured_at == 0) return;
    lexer_.fail(
        fmt::format("gate {} follows the measurement of qubit {} on line {}; mid-circuit "
                    "measurements are not supported, so move it to the end or remove it",
                    excerpt(name), qubit, wires_[qubit].measured_at));
  }

  QasmLexer lexer_;
  std::function<void(QubitGate)> sink_;
  CircuitUse purpose_;
  double work_left_;
  QasmScope scope_;
  QasmDeclarations declarations_{lexer_, scope_};
  QasmRegisters registers_{lexer_, scope_};
  QasmGateParser gates_{lexer_, scope_, declarations_};
  std::vector<Wire> wires_;
  std::vector<int> open_boxes_;  // Their lines.
};

QubitCircuit circuit_of(std::string_view text, const std::string& prefix,
                        std::vector<std::string>& warnings) {
  QubitCircuit circuit;
  const auto sink = [&](QubitGate gate) { circuit.gates.push_back(std::move(gate)); };
  circuit.qubits = parse_statements(text, sink, prefix, warnings).qubits;
  return circuit;
}

}  // namespace

CircuitNotes parse_statements(std::string_view text, std::function<void(QubitGate)> sink,
                              const std::string& prefix, std::vector<std::string>& warnings,
                              CircuitUse use) {
  return StatementParser(text, std::move(sink), use).read(prefix, warnings);
}

}  // namespace tdoped::detail

namespace tdoped {

QubitCircuit parse_qasm(std::string_view text, std::vector<std::string>& warnings) {
  return detail::circuit_of(text, "", warnings);
}

QubitCircuit read_qasm(const std::filesystem::path& path, std::vector<std::string>& warnings) {
  const std::string text = read_text(path);
  return detail::naming(path,
                        [&] { return detail::circuit_of(text, path.string() + ": ", warnings); });
}

DopedCircuit read_doped_circuit(const std::filesystem::path& path, double precision,
                                std::vector<std::string>& warnings) {
  const std::string text = read_text(path);
  return detail::naming(path, [&] {
    detail::Recogniser recogniser(precision, detail::CircuitUse::kAsUnitary);
    const auto sink = [&](const QubitGate& gate) { recogniser.add(gate); };
    return recogniser.finish(
        detail::parse_statements(text, sink, path.string() + ": ", warnings).qubits);
  });
}

QubitCircuit parse_qasm(std::string_view text) {
  std::vector<std::string> dropped;
  return parse_qasm(text, dropped);
}

QubitCircuit read_qasm(const std::filesystem::path& path) {
  std::vector<std::string> dropped;
  return read_qasm(path, dropped);
}

DopedCircuit read_doped_circuit(const std::filesystem::path& path, double precision) {
  std::vector<std::string> dropped;
  return read_doped_circuit(path, precision, dropped);
}

}  // namespace tdoped
