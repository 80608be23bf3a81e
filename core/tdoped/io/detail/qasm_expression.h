#pragma once

#include <map>
#include <span>
#include <string_view>
#include <vector>

#include "tdoped/io/detail/qasm_lexer.h"

namespace tdoped::detail {

/// The deepest nesting of an expression, and of gate definitions.
inline constexpr int kMostNesting = 200;

/// What the names in an expression stand for.
struct QasmScope {
  std::map<std::string_view, double> constants;
  std::map<std::string_view, int> parameters;  ///< Of the gate being defined, by position.
};

/// Arithmetic on numbers and gate parameters, in postfix form.
class QasmExpression {
 public:
  QasmExpression(QasmLexer& lexer, const QasmScope& scope) { parse_sum(lexer, scope, 0); }

  /// NaN if it needs a parameter that is not given.
  [[nodiscard]] double evaluate(std::span<const double> parameters = {}) const;
  [[nodiscard]] std::size_t size() const { return steps_.size(); }

 private:
  struct Step {
    char code;  // 'n' a number, 'p' a parameter, 'f' a function, or a binary operator.
    double value = 0;
    double (*function)(double) = nullptr;
  };

  void parse_sum(QasmLexer& lexer, const QasmScope& scope, int depth);
  void parse_product(QasmLexer& lexer, const QasmScope& scope, int depth);
  void parse_power(QasmLexer& lexer, const QasmScope& scope, int depth);
  void parse_atom(QasmLexer& lexer, const QasmScope& scope, int depth);

  std::vector<Step> steps_;
};

/// Parses a constant expression. Its value is clamped to a billion, which is past every limit.
int whole_number(QasmLexer& lexer, const QasmScope& scope);

}  // namespace tdoped::detail
