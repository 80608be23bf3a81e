#include "tdoped/io/detail/words.h"

#include <algorithm>
#include <cctype>

#include "tdoped/io/detail/text.h"

namespace tdoped::detail {
namespace {

/// `#VALUE!`, `#NAME?` and `#N/A` in any language, or the `####` of a narrow column before a
/// number.
bool starts_with_lost_value(std::string_view line) {
  const std::string_view cell = line.substr(0, line.find_first_of(" \t,;|"));
  if (consists_of(cell, "#")) {
    const std::string_view rest = line.substr(cell.size());
    return cell.size() > 1 && rest.find_first_of(",;|\t") == 0 &&
           consists_of(rest, "0123456789.+-eE#,;|\t ") &&
           rest.find_first_of(kDigits) != std::string_view::npos;
  }
  const bool capitals =
      std::none_of(cell.begin(), cell.end(), [](unsigned char c) { return std::islower(c) != 0; });
  const bool exclaims = cell.size() > 3 && (cell.ends_with('!') || cell.ends_with('?'));
  return capitals && (exclaims || cell.starts_with("#N/") || cell == "#NV");
}

}  // namespace

bool consists_of(std::string_view text, std::string_view characters) {
  return !text.empty() && text.find_first_not_of(characters) == std::string_view::npos;
}

bool mentions(std::string_view name, std::initializer_list<std::string_view> parts) {
  return std::any_of(parts.begin(), parts.end(), [&](std::string_view part) {
    return std::search(name.begin(), name.end(), part.begin(), part.end(),
                       [](unsigned char a, char b) { return std::tolower(a) == b; }) != name.end();
  });
}

std::size_t name_length(std::string_view text) {
  if (text.empty() || std::isalpha(static_cast<unsigned char>(text[0])) == 0) return 0;
  const auto in_name = [](unsigned char c) { return std::isalnum(c) != 0 || c == '_' || c == '.'; };
  return std::find_if_not(text.begin(), text.end(), in_name) - text.begin();
}

std::vector<std::string_view> words_of(std::string_view line) {
  std::vector<std::string_view> words;
  while (!line.empty()) {
    const std::string_view word = line.substr(0, line.find_first_of(" \t,;|:=\"'`<>()[]{}"));
    if (!word.empty()) words.push_back(word);
    line.remove_prefix(std::min(line.size(), word.size() + 1));
  }
  return words;
}

bool are_numbers(const std::vector<std::string_view>& words) {
  return words.size() > 1 && std::all_of(words.begin(), words.end(), [](std::string_view word) {
           return parse_number(word).has_value();
         });
}

bool is_remark(std::string_view text) {
  std::string_view line = trimmed(text.substr(0, text.find('\n')));
  if (line.starts_with('#')) return !starts_with_lost_value(line);
  if (!line.starts_with("```")) return false;
  line = trimmed(line.substr(std::min(line.size(), line.find_first_not_of('`'))));
  return name_length(line) == line.size();
}

}  // namespace tdoped::detail
