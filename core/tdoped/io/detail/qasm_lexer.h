#pragma once

#include <string>
#include <string_view>

namespace tdoped::detail {

/// The tokens of an OpenQASM text, with one of look-ahead.
class QasmLexer {
 public:
  explicit QasmLexer(std::string_view text) : rest_(text) { advance(); }

  /// The next token; empty at the end.
  [[nodiscard]] std::string_view peek() const { return token_; }
  [[nodiscard]] bool at_name() const;
  [[nodiscard]] int line() const { return token_line_; }

  std::string_view next();
  /// Takes the next token if it is this one.
  bool take(std::string_view token);
  void expect(std::string_view token);
  std::string_view expect_name();
  /// Takes all up to the next semicolon.
  void skip_statement();

  /// An InputError at the line of the last token taken.
  [[noreturn]] void fail(const std::string& cause) const;
  /// The same, saying what stands where `wanted` should.
  [[noreturn]] void fail_expecting(const std::string& wanted) const;
  /// A LimitError there.
  [[noreturn]] void refuse(const std::string& cause) const;

 private:
  void skip_blanks();
  void advance();

  std::string_view rest_;
  std::string_view token_;
  int line_ = 1;
  int token_line_ = 1;
  int taken_line_ = 1;
};

}  // namespace tdoped::detail
