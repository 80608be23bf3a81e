// JSON, and dictionaries as Python prints them.
#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace tdoped::detail {

struct Literal {
  enum class Kind { kQuoted, kBare, kList, kMap };

  Kind kind = Kind::kBare;
  int line = 0;
  std::string text;            ///< Of a quoted string, or of a bare word such as 12 or true.
  std::vector<Literal> items;  ///< Of a list or a tuple, or the values of a map.
  std::vector<Literal> keys;   ///< Of a map, in the order of the text, with any repeats.

  [[nodiscard]] bool is_scalar() const { return kind == Kind::kQuoted || kind == Kind::kBare; }
};

/// Whether the text opens like a literal with a map in it, and not like CSV.
bool looks_like_literal(std::string_view text);

/// The one value that fills the text, perhaps after `name =`. Comments are skipped, and the calls
/// that only name a type, such as `Counter(...)` and `np.int64(...)`, stand for their argument.
Literal parse_literal(std::string_view text);

}  // namespace tdoped::detail
