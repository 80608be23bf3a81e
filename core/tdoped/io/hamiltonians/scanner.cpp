#include "tdoped/io/hamiltonians/scanner.h"

#include <algorithm>

#include <fmt/format.h>

#include "tdoped/io/text/text.h"

namespace tdoped::detail {

std::string_view Scanner::advance(std::size_t length) {
  const std::string_view passed = rest_.substr(0, length);
  line_ += static_cast<int>(std::count(passed.begin(), passed.end(), '\n'));
  rest_.remove_prefix(passed.size());
  if (!passed.empty()) last_line_ = line_;
  return passed;
}

bool Scanner::skip_blanks() {
  while (!rest_.empty()) {
    const char next = rest_[0];
    if (next == ' ' || next == '\t' || next == '\n') {
      line_ += next == '\n' ? 1 : 0;
      rest_.remove_prefix(1);
    } else if (rest_.starts_with("//") || ((next == '#' || next == '`') && is_remark(rest_))) {
      rest_.remove_prefix(rest_of_line().size());
    } else {
      return true;
    }
  }
  return false;
}

bool Scanner::take(std::string_view word) {
  if (!sees(word)) return false;
  advance(word.size());
  return true;
}

void Scanner::expect(std::string_view word, std::string_view where) {
  if (!take(word)) fail(fmt::format("expected '{}' {}", word, where));
}

void Scanner::fail(std::string_view cause) const {
  throw InputError(
      fmt::format("line {}: {}, at {}", line_, cause, rest_.empty() ? "the end" : excerpt(rest_)));
}

}  // namespace tdoped::detail
