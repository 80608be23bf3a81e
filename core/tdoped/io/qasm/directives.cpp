#include "tdoped/io/qasm/directives.h"

#include <algorithm>
#include <bit>
#include <cctype>

#include <fmt/format.h>

#include "tdoped/circuits/qubit_circuit.h"
#include "tdoped/io/text/text.h"
#include "tdoped/linalg/decompositions.h"

namespace tdoped::detail {
namespace {

/// Entries of U^dag U - 1 up to this size count as the rounding of printed digits.
constexpr double kUnitaryTolerance = 1e-5;

/// Takes the directive at the lexer, unless there is a sign that it changes the circuit.
void skip_directive(QasmLexer& lexer, std::string_view kind) {
  const std::string_view line = lexer.rest_of_line();
  std::string text(trimmed(line.substr(0, line.find(" //"))));
  lexer.skip_line();
  std::transform(text.begin(), text.end(), text.begin(),
                 [](unsigned char c) { return static_cast<char>(std::tolower(c)); });
  if (text.find("noise") != std::string::npos) {
    lexer.fail(fmt::format("the {} {} adds noise, and a circuit is read as a unitary; remove it",
                           kind, excerpt(text)));
  }
  if (kind == "pragma" && text.ends_with(';')) text.pop_back();
  if (text.find(';') != std::string::npos) {
    lexer.fail(
        fmt::format("the {} runs to the end of its line, and would hide a statement; put "
                    "that on a line of its own",
                    kind));
  }
}

/// Such as `1.0`, `-0.5im` or `0.6 - 0.8im`.
Complex complex_number(QasmLexer& lexer) {
  Complex sum = 0;
  do {
    double sign = 1;
    while (lexer.peek() == "+" || lexer.peek() == "-") sign *= lexer.next() == "-" ? -1 : 1;
    const std::optional<QasmConstant> number = parse_qasm_number(lexer.peek());
    if (!number) lexer.fail_expecting("a number");
    lexer.next();
    sum += sign * number.value_or(QasmConstant{}).value() * (lexer.take("im") ? kI : Complex(1));
  } while (lexer.peek() == "+" || lexer.peek() == "-");
  return sum;
}

std::vector<std::vector<Complex>> matrix_rows(QasmLexer& lexer) {
  std::vector<std::vector<Complex>> rows;
  lexer.expect("[");
  do {
    lexer.expect("[");
    std::vector<Complex>& row = rows.emplace_back();
    do {
      row.push_back(complex_number(lexer));
    } while (lexer.take(","));
    lexer.expect("]");
  } while (lexer.take(","));
  lexer.expect("]");
  return rows;
}

Index reversed_bits(std::size_t index, std::size_t size) {
  std::size_t reversed = 0;
  for (; size > 1; size /= 2, index /= 2) reversed = 2 * reversed + index % 2;
  return static_cast<Index>(reversed);
}

/// Braket gives the first operand the highest bit of an index.
ComplexMatrix braket_unitary(QasmLexer& lexer) {
  lexer.expect("(");
  const std::vector<std::vector<Complex>> rows = matrix_rows(lexer);
  lexer.expect(")");
  const std::size_t size = rows.size();
  if (size < 2 || !std::has_single_bit(size) ||
      std::any_of(rows.begin(), rows.end(), [&](const auto& row) { return row.size() != size; })) {
    lexer.fail("the matrix of a unitary pragma must be square, of size 2, 4, 8 or so");
  }
  if (std::countr_zero(size) > kMaxGateQubits) {
    lexer.refuse(fmt::format("a unitary pragma has at most {} qubits", kMaxGateQubits));
  }
  ComplexMatrix matrix(std::ssize(rows), std::ssize(rows));
  for (std::size_t i = 0; i < size; ++i) {
    for (std::size_t j = 0; j < size; ++j) {
      matrix(reversed_bits(i, size), reversed_bits(j, size)) = rows[i][j];
    }
  }
  const ComplexMatrix gram = matrix.adjoint() * matrix;
  if (!gram.allFinite() || !gram.isIdentity(kUnitaryTolerance)) {
    lexer.fail(fmt::format("the matrix of the pragma is not unitary to {:g}", kUnitaryTolerance));
  }
  return gram.isIdentity(1e-15) ? matrix : ComplexMatrix(nearest_unitary(matrix));
}

}  // namespace

bool take_annotation(QasmLexer& lexer, QasmScope& scope) {
  if (lexer.peek() != "@") return false;
  scope.doubts.note(Doubt::kAnnotation, lexer.line());
  const std::string_view line = lexer.rest_of_line();
  if (line.empty() || (std::isalpha(static_cast<unsigned char>(line[0])) == 0 && line[0] != '_')) {
    lexer.next();
    lexer.fail("'@' follows no modifier, and starts no annotation");
  }
  skip_directive(lexer, "annotation");
  return true;
}

std::optional<ComplexMatrix> take_pragma(QasmLexer& lexer, QasmScope& scope) {
  QasmLexer words(lexer.rest_of_line(), lexer.line());
  if (!words.take("braket")) {
    scope.doubts.note(Doubt::kPragma, lexer.line());
  } else if (words.peek() == "unitary") {
    lexer.next();
    lexer.expect("braket");
    lexer.expect("unitary");
    return braket_unitary(lexer);
  } else if (words.peek() != "result" && words.peek() != "verbatim" && words.peek() != "noise") {
    words.fail_expecting("'unitary', 'result' or 'verbatim' in a Braket pragma");
  }
  skip_directive(lexer, "pragma");
  return std::nullopt;
}

}  // namespace tdoped::detail
