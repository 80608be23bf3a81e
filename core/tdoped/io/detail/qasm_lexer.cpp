#include "tdoped/io/detail/qasm_lexer.h"

#include <algorithm>

#include <fmt/core.h>

#include "tdoped/io/detail/text.h"

namespace tdoped::detail {
namespace {

bool is_digit(char c) { return c >= '0' && c <= '9'; }

/// Bytes past ASCII count as letters, which lets in names such as π and θ.
bool starts_name(char c) {
  return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z') || c == '_' || c == '$' ||
         static_cast<unsigned char>(c) >= 0x80;
}

std::size_t token_length(std::string_view text) {
  std::size_t length = 1;
  const auto take_while = [&](const auto& belongs) {
    while (length < text.size() && belongs(text[length])) ++length;
  };
  if (starts_name(text[0])) {
    take_while([](char c) { return starts_name(c) || is_digit(c); });
  } else if (is_digit(text[0]) || text[0] == '.') {
    take_while([&](char c) {
      const bool after_exponent = text[length - 1] == 'e' || text[length - 1] == 'E';
      return is_digit(c) || c == '.' || c == 'e' || c == 'E' ||
             (after_exponent && (c == '-' || c == '+'));
    });
  } else if (text[0] == '"' || text[0] == '\'') {
    take_while([&](char c) { return c != text[0] && c != '\n'; });
    length = std::min(length + 1, text.size());
  } else if (text.starts_with("->") || text.starts_with("**")) {
    length = 2;
  }
  return length;
}

}  // namespace

void QasmLexer::skip_blanks() {
  while (!rest_.empty()) {
    std::size_t length = 1;
    if (rest_.starts_with("//") || rest_[0] == '#' || rest_.starts_with("pragma ")) {
      length = std::min(rest_.size(), rest_.find('\n'));
    } else if (rest_.starts_with("/*")) {
      length = rest_.find("*/", 2);
      if (length == std::string_view::npos) {
        throw InputError(fmt::format("line {}: the comment never ends", line_));
      }
      length += 2;
    } else if (rest_[0] != ' ' && rest_[0] != '\t' && rest_[0] != '\n') {
      return;
    }
    line_ += static_cast<int>(std::count(rest_.begin(), rest_.begin() + length, '\n'));
    rest_.remove_prefix(length);
  }
}

void QasmLexer::advance() {
  skip_blanks();
  token_line_ = line_;
  token_ = rest_.substr(0, rest_.empty() ? 0 : token_length(rest_));
  rest_.remove_prefix(token_.size());
}

bool QasmLexer::at_name() const { return !token_.empty() && starts_name(token_[0]); }

std::string_view QasmLexer::next() {
  if (token_.empty()) fail("the file ends inside a statement");
  const std::string_view token = token_;
  taken_line_ = token_line_;
  advance();
  return token;
}

bool QasmLexer::take(std::string_view token) {
  if (token_ != token) return false;
  next();
  return true;
}

void QasmLexer::expect(std::string_view token) {
  if (!take(token)) fail_expecting(excerpt(token));
}

std::string_view QasmLexer::expect_name() {
  if (!at_name()) {
    taken_line_ = token_line_;
    fail_expecting("a name");
  }
  return next();
}

void QasmLexer::skip_statement() {
  while (token_ != ";") next();
}

void QasmLexer::fail(const std::string& cause) const {
  throw InputError(fmt::format("line {}: {}", taken_line_, cause));
}

void QasmLexer::fail_expecting(const std::string& wanted) const {
  fail(fmt::format("expected {}, found {}", wanted, token_.empty() ? "the end" : excerpt(token_)));
}

void QasmLexer::refuse(const std::string& cause) const {
  throw LimitError(fmt::format("line {}: {}", taken_line_, cause));
}

}  // namespace tdoped::detail
