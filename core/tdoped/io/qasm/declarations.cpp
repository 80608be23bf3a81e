#include "tdoped/io/qasm/declarations.h"

#include <fmt/format.h>

#include "tdoped/io/text/text.h"

namespace tdoped::detail {
namespace {

/// The name of the file in a quoted path.
std::string_view file_name(std::string_view quoted) {
  const std::string_view path = quoted.substr(1, quoted.size() - 2);
  return path.substr(path.find_last_of("/\\") + 1);
}

bool is_time_unit(std::string_view word) {
  static const std::set<std::string_view> units{"dt", "ps", "ns", "us", "µs", "μs", "ms", "s"};
  return units.contains(word);
}

}  // namespace

int qasm_version(std::string_view text) {
  QasmLexer lexer(text);
  for (bool at_start = true; !lexer.peek().empty();) {
    if (lexer.at_pragma() || lexer.peek() == "@" || lexer.peek()[0] == '$') return 3;
    if (lexer.at_string()) return file_name(lexer.peek()) == "stdgates.inc" ? 3 : 2;
    const std::string_view word = lexer.next();
    if (word == "OPENQASM") return lexer.peek().starts_with('3') ? 3 : 2;
    if (at_start && (word == "qubit" || word == "bit" || word == "const" || is_number_type(word))) {
      return 3;
    }
    at_start = word == ";" || word == "}";
  }
  return 2;
}

bool QasmDeclarations::parse(std::string_view word) {
  const bool constant = word == "const";
  if (constant) word = lexer_.expect_name();
  if (is_number_type(word)) {
    declare_number(word);
  } else if (word == "duration" || word == "stretch") {
    declare_duration();
  } else if (constant) {
    lexer_.fail("a constant of type " + excerpt(word) +
                " is not supported; use int, uint, float or angle");
  } else if (word == "OPENQASM") {
    header();
  } else if (word == "include") {
    include_file();
  } else {
    return false;
  }
  return true;
}

void QasmDeclarations::header() {
  if (has_header_) lexer_.fail("a second 'OPENQASM' header; a file holds one circuit");
  has_header_ = true;
  const double version = parse_number(lexer_.next()).value_or(0);
  if (version < 2 || version >= 4) lexer_.fail("only OpenQASM 2 and 3 are read");
  scope_.version = static_cast<int>(version);
}

void QasmDeclarations::include_file() {
  if (!lexer_.at_string()) lexer_.fail_expecting("a file name in quotes");
  const std::string_view path = lexer_.next();
  const std::string_view name = file_name(path);
  if (name == "hqslib1.inc" || name == "hqslib1_dev.inc") {
    scope_.includes_hqslib = true;
  } else if (name != "qelib1.inc" && name != "stdgates.inc") {
    lexer_.fail(
        fmt::format("cannot include {}; paste its definitions into this file", excerpt(path)));
  }
}

std::string_view QasmDeclarations::new_name() {
  const std::string_view name = lexer_.expect_name();
  if (scope_.constants.contains(name) || durations_.contains(name)) {
    lexer_.fail(excerpt(name) + " is declared twice");
  }
  return name;
}

void QasmDeclarations::declare_number(std::string_view type) {
  int bits = 0;
  if (lexer_.take("[")) {
    bits = whole_number(lexer_, scope_);
    if (bits < 1) lexer_.fail("a type needs a positive size");
    lexer_.expect("]");
  }
  const std::string_view name = new_name();
  lexer_.expect("=");
  const QasmConstant value = constant_expression(lexer_, scope_);
  scope_.constants.emplace(name, converted(value, type, bits, lexer_));
}

void QasmDeclarations::declare_duration() {
  const std::string_view name = new_name();
  if (lexer_.take("=")) duration(0);
  durations_.insert(name);
}

void QasmDeclarations::bracketed_duration() {
  lexer_.expect("[");
  duration(0);
  lexer_.expect("]");
}

void QasmDeclarations::duration(int depth) {
  if (depth > kMostNesting) {
    lexer_.refuse(fmt::format("an expression is nested more than {} deep", kMostNesting));
  }
  do {
    lexer_.take("-");
    const std::string_view token = lexer_.peek();
    if (lexer_.take("(")) {
      duration(depth + 1);
      lexer_.expect(")");
    } else if (durations_.contains(token) || scope_.constants.contains(token)) {
      lexer_.next();
    } else if (parse_qasm_number(token)) {
      lexer_.next();
      if (is_time_unit(lexer_.peek())) lexer_.next();
    } else {
      lexer_.fail_expecting("a duration");
    }
  } while (lexer_.take("+") || lexer_.take("-") || lexer_.take("*") || lexer_.take("/"));
}

}  // namespace tdoped::detail
