#include "tdoped/io/qasm/lexer.h"

#include <algorithm>

#include <fmt/format.h>

#include "tdoped/io/text/text.h"

namespace tdoped::detail {
namespace {

bool is_digit(char c) { return c >= '0' && c <= '9'; }

/// Bytes past ASCII count as letters, which lets in names such as π and θ.
bool starts_name(char c) {
  return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z') || c == '_' || c == '$' ||
         static_cast<unsigned char>(c) >= 0x80;
}

bool continues_name(char c) { return starts_name(c) || is_digit(c); }

bool is_blank(char c) { return c == ' ' || (c >= '\t' && c <= '\r'); }

std::size_t line_length(std::string_view text) {
  return std::find_if(text.begin(), text.end(), [](char c) { return c == '\n' || c == '\r'; }) -
         text.begin();
}

/// For text that starts with `#`: the length of `#word` or `# pragma`, or zero for a comment.
std::size_t directive_length(std::string_view text) {
  const std::size_t start = std::min(text.find_first_not_of(" \t", 1), text.size());
  std::size_t end = start;
  while (end < text.size() && starts_name(text[end])) ++end;
  const bool attached = start == 1 && end > start;
  return attached || text.substr(start, end - start) == "pragma" ? end : 0;
}

bool has_radix_prefix(std::string_view text) {
  return text.size() > 1 && text[0] == '0' &&
         std::string_view("xXbBo").find(text[1]) != std::string_view::npos;
}

std::size_t token_length(std::string_view text) {
  std::size_t length = 1;
  const auto take_while = [&](const auto& belongs) {
    while (length < text.size() && belongs(text[length])) ++length;
  };
  if (starts_name(text[0]) || has_radix_prefix(text)) {
    take_while(continues_name);
  } else if (is_digit(text[0]) || text[0] == '.') {
    take_while([&](char c) {
      const bool after_exponent = text[length - 1] == 'e' || text[length - 1] == 'E';
      return is_digit(c) || c == '.' || c == '_' || c == 'e' || c == 'E' ||
             (after_exponent && (c == '-' || c == '+'));
    });
  } else if (text[0] == '"' || text[0] == '\'') {
    take_while([&](char c) { return c != text[0] && c != '\n'; });
    if (length < text.size() && text[length] == text[0]) ++length;
  } else if (text[0] == '#') {
    length = directive_length(text);
  } else if (text.starts_with("->") || text.starts_with("**") || text.starts_with("<<") ||
             text.starts_with(">>")) {
    length = 2;
  }
  return length;
}

}  // namespace

void QasmLexer::skip_blanks() {
  while (!rest_.empty()) {
    std::size_t length = 1;
    if (rest_.starts_with("//") || (rest_[0] == '#' && directive_length(rest_) == 0)) {
      length = line_length(rest_);
    } else if (rest_.starts_with("/*")) {
      length = rest_.find("*/", 2);
      if (length == std::string_view::npos) {
        throw InputError(fmt::format("line {}: the comment never ends", line_));
      }
      length += 2;
    } else if (!is_blank(rest_[0])) {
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

bool QasmLexer::at_string() const {
  return token_.size() > 1 && (token_[0] == '"' || token_[0] == '\'') && token_.back() == token_[0];
}

bool QasmLexer::at_pragma() const {
  if (!token_.starts_with('#')) return token_ == "pragma";
  return trimmed(token_.substr(1)) == "pragma";
}

std::string_view QasmLexer::rest_of_line() const { return rest_.substr(0, line_length(rest_)); }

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

void QasmLexer::skip_line() {
  rest_.remove_prefix(line_length(rest_));
  next();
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
