#include "tdoped/io/qasm/constant.h"

#include <algorithm>
#include <cctype>
#include <charconv>
#include <cmath>
#include <cstdint>
#include <numbers>

#include <fmt/format.h>

#include "tdoped/io/text/text.h"

namespace tdoped::detail {
namespace {

using Type = QasmConstant::Type;

constexpr double kTurn = 2 * std::numbers::pi;
/// A double holds every integer of so many bits.
constexpr int kExactBits = 53;
constexpr double kLargestExact = 0x1p53;

bool is_exact_integer(double x) { return x == std::trunc(x) && std::abs(x) <= kLargestExact; }

int radix_of(std::string_view token) {
  if (token.size() < 3 || token[0] != '0') return 10;
  if (token[1] == 'x' || token[1] == 'X') return 16;
  if (token[1] == 'b' || token[1] == 'B') return 2;
  return token[1] == 'o' ? 8 : 10;
}

/// Empty if an underscore is not between two digits.
std::string without_underscores(std::string_view token, int radix) {
  const auto digit_at = [&](std::size_t place) {
    if (place >= token.size()) return false;
    const auto c = static_cast<unsigned char>(token[place]);
    return (radix == 16 ? std::isxdigit(c) : std::isdigit(c)) != 0;
  };
  std::string digits;
  for (std::size_t i = 0; i < token.size(); ++i) {
    if (token[i] != '_') {
      digits += token[i];
    } else if (i == 0 || !digit_at(i - 1) || !digit_at(i + 1)) {
      return {};
    }
  }
  return digits;
}

double bitwise(char code, double a, double b) {
  if (!is_exact_integer(a) || !is_exact_integer(b)) return NAN;
  if (code == '<' || code == '>') {
    if (a < 0 || b < 0 || b > kExactBits) return NAN;
    return std::floor(std::ldexp(a, static_cast<int>(code == '<' ? b : -b)));
  }
  const auto x = static_cast<std::int64_t>(a);
  const auto y = static_cast<std::int64_t>(b);
  if (code == '&') return static_cast<double>(x & y);
  return static_cast<double>(code == '|' ? x | y : x ^ y);
}

/// The spacing of angle[bits]; zero where it is finer than a double.
double angle_step(int bits) { return bits > 0 && bits < kExactBits ? std::ldexp(kTurn, -bits) : 0; }

/// The nearest angle[bits] in [0, 2 pi), with ties to even.
double wrapped(double radians, int bits) {
  const double step = angle_step(bits);
  const double rounded = step == 0 ? radians : std::nearbyint(radians / step) * step;
  const double rest = std::fmod(rounded, kTurn);
  const double angle = rest < 0 ? rest + kTurn : rest;
  return kTurn - angle <= step / 2 || angle < step / 2 ? 0 : angle;
}

/// Angles compute as unsigned integers that count steps.
double steps_in(double radians, int bits) { return std::round(radians / angle_step(bits)); }

Type result_type(char code, const QasmConstant& a, const QasmConstant& b) {
  if (a.type == Type::kReal || b.type == Type::kReal) return Type::kReal;
  if (a.type == Type::kInteger && b.type == Type::kInteger) {
    return code == 'P' && b.specified < 0 ? Type::kReal : Type::kInteger;
  }
  if (a.type == b.type) {
    if (code == '/') return Type::kInteger;
    return code == '+' || code == '-' ? Type::kAngle : Type::kReal;
  }
  const bool scaled = code == '*' || (code == '/' && a.type == Type::kAngle && b.specified > 0);
  return scaled ? Type::kAngle : Type::kReal;
}

double angle_result(char code, double a, double b, int bits) {
  if (code != '/' || angle_step(bits) == 0) return wrapped(combine(code, a, b), bits);
  return std::floor(steps_in(a, bits) / b) * angle_step(bits);
}

void check_operands(char code, const QasmConstant& a, const QasmConstant& b,
                    const QasmLexer& lexer) {
  if (std::string_view("&|^<>").find(code) != std::string_view::npos) {
    if (a.type != Type::kInteger || b.type != Type::kInteger) {
      lexer.fail("bitwise operators and shifts are read only between integers");
    }
  } else if (code == '%' && std::abs(a.value()) >= kLargestExact) {
    lexer.fail("'%' is read only for numbers under 2^53, whose last digit is exact");
  } else if (code == '%' && std::fmod(a.value(), b.value()) != 0 && a.value() * b.value() < 0) {
    lexer.fail("tools disagree on '%' between numbers of opposite sign; make both positive");
  }
}

/// A reading without a finite value is no rival to the other.
QasmConstant settled(QasmConstant a) {
  if (!std::isfinite(a.exported)) a.exported = a.specified;
  if (!std::isfinite(a.specified) && !a.use_specified) a.specified = a.exported;
  if (a.specified == a.exported) {
    a.use_specified = false;
    a.parted_at = 0;
  }
  return a;
}

}  // namespace

void QasmConstant::note_doubt(QasmDoubts& doubts) const {
  if (parted_at == 0) return;
  doubts.note(use_specified ? Doubt::kIntegerDivision : Doubt::kRealDivision, parted_at);
}

std::optional<QasmConstant> parse_qasm_number(std::string_view token) {
  const int radix = radix_of(token);
  if (radix != 10) token.remove_prefix(2);
  std::string digits;
  if (token.find('_') != std::string_view::npos) token = digits = without_underscores(token, radix);
  std::uint64_t whole = 0;
  const auto [end, error] = std::from_chars(token.begin(), token.end(), whole, radix);
  if (error == std::errc() && end == token.end()) {
    const auto value = static_cast<double>(whole);
    return QasmConstant{value, value, value < kLargestExact ? Type::kInteger : Type::kReal};
  }
  const std::optional<double> number = radix == 10 ? parse_number(token) : std::nullopt;
  return number ? std::optional(QasmConstant::real(*number)) : std::nullopt;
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
    case '%':
      return std::fmod(a, b);
    case 'P':
      return std::pow(a, b);
    default:
      return bitwise(code, a, b);
  }
}

QasmConstant combine(char code, const QasmConstant& a, const QasmConstant& b,
                     const QasmLexer& lexer) {
  check_operands(code, a, b, lexer);
  QasmConstant result{.specified = combine(code, a.specified, b.specified),
                      .exported = combine(code, a.exported, b.exported),
                      .type = result_type(code, a, b),
                      .declared = a.declared || b.declared,
                      .use_specified = a.use_specified || b.use_specified,
                      .parted_at = a.parted_at > 0 ? a.parted_at : b.parted_at};
  const int bits = std::max(a.bits, b.bits);
  if (result.type == Type::kAngle) {
    result.bits = bits;
    result.specified = angle_result(code, a.specified, b.specified, bits);
    result.exported = angle_result(code, a.exported, b.exported, bits);
  } else if (result.type == Type::kInteger && code == '/') {
    if (angle_step(bits) > 0) {
      result.specified = steps_in(a.specified, bits) / steps_in(b.specified, bits);
      result.exported = steps_in(a.exported, bits) / steps_in(b.exported, bits);
    }
    if (result.specified != std::trunc(result.specified)) {
      result.specified = std::trunc(result.specified);
      result.use_specified = result.use_specified || result.declared;
      if (result.parted_at == 0) result.parted_at = lexer.taken_line();
    }
  }
  return settled(result);
}

QasmConstant negated(QasmConstant a) {
  for (double* reading : {&a.specified, &a.exported}) {
    *reading = a.type == Type::kAngle ? wrapped(-*reading, a.bits) : -*reading;
  }
  return a;
}

QasmConstant mapped(double (*function)(double), QasmConstant a) {
  a.specified = function(a.specified);
  a.exported = function(a.exported);
  a.type = Type::kReal;
  a.bits = 0;
  return settled(a);
}

bool is_number_type(std::string_view word) {
  return word == "int" || word == "uint" || word == "float" || word == "angle";
}

QasmConstant converted(QasmConstant a, std::string_view type, int bits, const QasmLexer& lexer) {
  a.declared = true;
  a.bits = 0;
  if (type == "float") {
    a.type = Type::kReal;
    return a;
  }
  if (type == "angle") {
    a.type = Type::kAngle;
    a.bits = bits;
    a.specified = wrapped(a.specified, bits);
    a.exported = wrapped(a.exported, bits);
    return settled(a);
  }
  a.use_specified = a.use_specified || a.type == Type::kInteger;
  a.type = Type::kInteger;
  a.specified = std::trunc(a.specified);
  a.exported = std::trunc(a.exported);
  const int size = bits > 0 ? std::min(bits, 64) : 64;
  const double end = std::ldexp(1.0, type == "int" ? size - 1 : size);
  if (!(a.value() >= (type == "int" ? -end : 0) && a.value() < end)) {
    lexer.fail(fmt::format("{} does not fit in {}[{}]", a.value(), type, size));
  }
  return settled(a);
}

}  // namespace tdoped::detail
