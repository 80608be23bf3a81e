#include "tdoped/io/detail/qasm_expression.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <numbers>

#include <fmt/core.h>

#include "tdoped/io/detail/text.h"

namespace tdoped::detail {
namespace {

using Function = double (*)(double);

Function find_function(std::string_view name) {
  static const std::map<std::string_view, Function> functions{
      {"sin", std::sin},    {"cos", std::cos},   {"tan", std::tan},     {"exp", std::exp},
      {"ln", std::log},     {"log", std::log},   {"sqrt", std::sqrt},   {"asin", std::asin},
      {"acos", std::acos},  {"atan", std::atan}, {"arcsin", std::asin}, {"arccos", std::acos},
      {"arctan", std::atan}};
  const auto place = functions.find(name);
  return place == functions.end() ? nullptr : place->second;
}

std::optional<double> find_constant(std::string_view name, const QasmScope& scope) {
  if (const auto place = scope.constants.find(name); place != scope.constants.end())
    return place->second;
  if (name == "pi" || name == "π") return std::numbers::pi;
  if (name == "tau" || name == "τ") return 2 * std::numbers::pi;
  if (name == "euler" || name == "ℇ") return std::numbers::e;
  return std::nullopt;
}

double combine(char code, double a, double b) {
  switch (code) {
    case '+':
      return a + b;
    case '-':
      return a - b;
    case '*':
      return a * b;
    case '/':
      return a / b;
    default:
      return std::pow(a, b);
  }
}

}  // namespace

void QasmExpression::parse_sum(QasmLexer& lexer, const QasmScope& scope, int depth) {
  parse_product(lexer, scope, depth);
  while (lexer.peek() == "+" || lexer.peek() == "-") {
    const char code = lexer.next()[0];
    parse_product(lexer, scope, depth);
    steps_.push_back({code});
  }
}

void QasmExpression::parse_product(QasmLexer& lexer, const QasmScope& scope, int depth) {
  parse_power(lexer, scope, depth);
  while (lexer.peek() == "*" || lexer.peek() == "/") {
    const char code = lexer.next()[0];
    parse_power(lexer, scope, depth);
    steps_.push_back({code});
  }
}

void QasmExpression::parse_power(QasmLexer& lexer, const QasmScope& scope, int depth) {
  if (depth > kMostNesting) {
    lexer.refuse(fmt::format("an expression is nested more than {} deep", kMostNesting));
  }
  if (lexer.peek() == "-" || lexer.peek() == "+") {
    const bool negate = lexer.next() == "-";
    parse_power(lexer, scope, depth + 1);
    if (negate) steps_.push_back({.code = 'f', .function = [](double x) { return -x; }});
    return;
  }
  parse_atom(lexer, scope, depth);
  if (lexer.take("^") || lexer.take("**")) {
    parse_power(lexer, scope, depth + 1);
    steps_.push_back({'^'});
  }
}

void QasmExpression::parse_atom(QasmLexer& lexer, const QasmScope& scope, int depth) {
  if (lexer.take("(")) {
    parse_sum(lexer, scope, depth + 1);
    lexer.expect(")");
    return;
  }
  if (!lexer.at_name()) {
    const std::optional<double> number = parse_number(lexer.peek());
    if (!number) lexer.fail_expecting("a number");
    steps_.push_back({'n', number.value_or(0)});
    lexer.next();
    return;
  }
  const std::string_view name = lexer.next();
  if (const auto place = scope.parameters.find(name); place != scope.parameters.end()) {
    steps_.push_back({'p', static_cast<double>(place->second)});
  } else if (const std::optional<double> constant = find_constant(name, scope)) {
    steps_.push_back({'n', *constant});
  } else if (const Function function = find_function(name);
             function != nullptr && lexer.peek() == "(") {
    parse_atom(lexer, scope, depth + 1);
    steps_.push_back({.code = 'f', .function = function});
  } else {
    lexer.fail(excerpt(name) + " has no value; give every parameter a number before exporting");
  }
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

int whole_number(QasmLexer& lexer, const QasmScope& scope) {
  const double value = QasmExpression(lexer, scope).evaluate();
  if (value != std::floor(value)) lexer.fail("expected a whole number");
  return static_cast<int>(std::clamp(value, -1e9, 1e9));
}

}  // namespace tdoped::detail
