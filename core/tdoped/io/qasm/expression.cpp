#include "tdoped/io/qasm/expression.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <numbers>

#include <fmt/format.h>

#include "tdoped/io/text/text.h"

namespace tdoped::detail {
namespace {

using Function = double (*)(double);
using Type = QasmConstant::Type;
/// The value of a part of an expression, unless it depends on a gate's parameters.
using Known = std::optional<QasmConstant>;
using Steps = std::vector<QasmExpression::Step>;

Function find_function(std::string_view name) {
  static const std::map<std::string_view, Function> functions{
      {"sin", std::sin},     {"cos", std::cos},     {"tan", std::tan},     {"exp", std::exp},
      {"ln", std::log},      {"log", std::log},     {"sqrt", std::sqrt},   {"asin", std::asin},
      {"acos", std::acos},   {"atan", std::atan},   {"arcsin", std::asin}, {"arccos", std::acos},
      {"arctan", std::atan}, {"floor", std::floor}, {"ceiling", std::ceil}};
  const auto place = functions.find(name);
  return place == functions.end() ? nullptr : place->second;
}

Known find_constant(std::string_view name, const QasmScope& scope) {
  if (const auto place = scope.constants.find(name); place != scope.constants.end())
    return place->second;
  if (name == "pi" || name == "π") return QasmConstant::real(std::numbers::pi);
  if (name == "tau" || name == "τ") return QasmConstant::real(2 * std::numbers::pi);
  if (name == "euler" || name == "ℇ") return QasmConstant::real(std::numbers::e);
  return std::nullopt;
}

/// Of a binary operator other than the power; zero for any other token.
int precedence(std::string_view token) {
  if (token == "*" || token == "/" || token == "%") return 6;
  if (token == "+" || token == "-") return 5;
  if (token == "<<" || token == ">>") return 4;
  if (token == "&") return 3;
  if (token == "^") return 2;
  return token == "|" ? 1 : 0;
}

/// A known part is one step, the last, so an operation on known parts replaces their steps.
class ExpressionParser {
 public:
  ExpressionParser(QasmLexer& lexer, const QasmScope& scope, QasmDoubts& doubts, Steps& steps)
      : lexer_(lexer), scope_(scope), doubts_(doubts), steps_(steps) {}

  Known parse() {
    const QasmLexer start = lexer_;
    const Known result = binary(1, 0);
    if (real_caret_line_ == 0) return result;
    // XOR has no meaning here. A power binds tighter, so the whole is read again.
    doubts_.note(Doubt::kCaretAsPower, real_caret_line_);
    caret_is_power_ = true;
    lexer_ = start;
    steps_.clear();
    return binary(1, 0);
  }

 private:
  Known push(const QasmConstant& constant, int replaced = 0) {
    steps_.erase(steps_.end() - replaced, steps_.end());
    steps_.push_back({'n', constant.value()});
    return constant;
  }

  Known operate(char code, const Known& a, const Known& b) {
    if (code == '^' && !(a && b && a->type != Type::kReal && a->type == b->type)) {
      real_caret_line_ = lexer_.taken_line();
      code = 'P';
    }
    if (a && b) return push(combine(code, *a, *b, lexer_), 2);
    if (std::string_view("+-*/P").find(code) == std::string_view::npos) {
      lexer_.fail("'%' and the bitwise operators are not read on a gate's parameters");
    }
    if (a) a->note_doubt(doubts_);
    if (b) b->note_doubt(doubts_);
    steps_.push_back({code});
    return std::nullopt;
  }

  Known binary(int lowest, int depth) {
    Known left = unary(depth);
    for (int level = precedence(lexer_.peek()); level >= lowest;
         level = precedence(lexer_.peek())) {
      const char code = lexer_.next()[0];
      const Known right = binary(level + 1, depth);
      left = operate(code, left, right);
    }
    return left;
  }

  Known unary(int depth) {
    if (depth > kMostNesting) {
      lexer_.refuse(fmt::format("an expression is nested more than {} deep", kMostNesting));
    }
    if (lexer_.take("+")) return unary(depth + 1);
    if (lexer_.take("-")) {
      if (const Known operand = unary(depth + 1)) return push(negated(*operand), 1);
      steps_.push_back({.code = 'f', .function = [](double x) { return -x; }});
      return std::nullopt;
    }
    const Known base = atom(depth);
    if (!lexer_.take("**") && !(caret_is_power_ && lexer_.take("^"))) return base;
    const Known exponent = unary(depth + 1);
    return operate('P', base, exponent);
  }

  Known enclosed(std::string_view open, std::string_view close, int depth) {
    lexer_.expect(open);
    const Known inside = binary(1, depth + 1);
    lexer_.expect(close);
    return inside;
  }

  Known atom(int depth) {
    if (lexer_.peek() == "(") return enclosed("(", ")", depth);
    if (!lexer_.at_name()) return literal();
    const std::string_view name = lexer_.next();
    if (const auto place = scope_.parameters.find(name); place != scope_.parameters.end()) {
      steps_.push_back({'p', static_cast<double>(place->second)});
      return std::nullopt;
    }
    if (const Known constant = find_constant(name, scope_)) return push(*constant);
    if (is_number_type(name) && (lexer_.peek() == "(" || lexer_.peek() == "[")) {
      return cast(name, depth);
    }
    const Function function = find_function(name);
    if (function == nullptr || lexer_.peek() != "(") {
      lexer_.fail(excerpt(name) + " has no value; give every parameter a number before exporting");
    }
    if (const Known argument = atom(depth)) return push(mapped(function, *argument), 1);
    steps_.push_back({.code = 'f', .function = function});
    return std::nullopt;
  }

  Known literal() {
    const Known parsed = parse_qasm_number(lexer_.peek());
    if (!parsed) lexer_.fail_expecting("a number");
    lexer_.next();
    QasmConstant number = parsed.value_or(QasmConstant{});
    if (scope_.version == 2) number.type = Type::kReal;
    return push(number);
  }

  Known cast(std::string_view type, int depth) {
    double bits = 0;
    if (lexer_.peek() == "[") {
      bits = enclosed("[", "]", depth).value_or(QasmConstant{}).value();
      if (!(bits >= 1 && bits <= 1e9)) lexer_.fail("a type needs a positive size");
      steps_.pop_back();
    }
    if (const Known operand = enclosed("(", ")", depth)) {
      return push(converted(*operand, type, static_cast<int>(bits), lexer_), 1);
    }
    if (type != "float") lexer_.fail("a gate's parameter can be cast only to float");
    return std::nullopt;
  }

  QasmLexer& lexer_;
  const QasmScope& scope_;
  QasmDoubts& doubts_;
  Steps& steps_;
  bool caret_is_power_ = scope_.version == 2;
  int real_caret_line_ = 0;
};

}  // namespace

QasmExpression::QasmExpression(QasmLexer& lexer, const QasmScope& scope, QasmDoubts& doubts) {
  const Known constant = ExpressionParser(lexer, scope, doubts, steps_).parse();
  if (constant) constant->note_doubt(doubts);
}

double QasmExpression::evaluate(std::span<const double> parameters) const {
  // Each level of nesting leaves at most three values waiting.
  std::array<double, std::size_t{3} * (kMostNesting + 2)> stack;
  double* top = stack.data();
  *top = 0;
  for (const Step& step : steps_) {
    if (step.code == 'n' || step.code == 'p') {
      const bool unknown = step.code == 'p' && step.value >= static_cast<double>(parameters.size());
      if (unknown) return NAN;
      *++top = step.code == 'n' ? step.value : parameters[static_cast<std::size_t>(step.value)];
    } else if (step.code == 'f') {
      *top = step.function(*top);
    } else {
      --top;
      *top = combine(step.code, top[0], top[1]);
    }
  }
  return *top;
}

QasmConstant constant_expression(QasmLexer& lexer, QasmScope& scope) {
  // Nearly every index is one literal.
  if (lexer.rest_starts_with(']')) {
    if (const Known number = parse_qasm_number(lexer.peek())) {
      lexer.next();
      return *number;
    }
  }
  Steps steps;
  return ExpressionParser(lexer, scope, scope.doubts, steps)
      .parse()
      .value_or(QasmConstant::real(NAN));
}

int whole_number(QasmLexer& lexer, QasmScope& scope) {
  QasmConstant number = constant_expression(lexer, scope);
  // A reading that is not whole is no rival: q[3/2] can only be q[1].
  const bool rivals = number.exported == std::floor(number.exported);
  if (number.type == Type::kInteger) number.use_specified = true;
  if (rivals) number.note_doubt(scope.doubts);
  if (number.value() != std::floor(number.value())) lexer.fail("expected a whole number");
  return static_cast<int>(std::clamp(number.value(), -1e9, 1e9));
}

}  // namespace tdoped::detail
