#include "tdoped/io/detail/hamiltonian_title.h"

#include <algorithm>

#include "tdoped/io/detail/text.h"
#include "tdoped/io/detail/words.h"

namespace tdoped::detail {
namespace {

constexpr std::size_t kNowhere = std::string_view::npos;

bool is_coefficient(std::string_view word) {
  return parse_number(word.substr(0, word.size() - (word.ends_with('j') ? 1 : 0))).has_value();
}

/// X0, Z_1 or X0Y1, a ladder operator such as 2^ or +_2, or a complex or NumPy number.
bool is_part_of_term(std::string_view word) {
  const bool has_digit = word.find_first_of(kDigits) != kNowhere;
  return has_digit &&
         ((word.find_first_of("XYZ") != kNowhere && consists_of(word, "IXYZ_.+-0123456789")) ||
          word.ends_with('^') || word.starts_with("+_") || word.starts_with("-_") ||
          word.starts_with("np.") || (word.ends_with('j') && consists_of(word, "0123456789.+-ej")));
}

/// A parenthesis that holds indices or nothing, or that stays open.
bool has_index_list(std::string_view line) {
  for (std::size_t open = line.find('('); open != kNowhere;) {
    const std::size_t next = line.find_first_of("()", open + 1);
    if (next == kNowhere) return true;
    const std::string_view inside = line.substr(open + 1, next - open - 1);
    if (inside.empty() || consists_of(inside, "0123456789, \t")) return true;
    open = line.find('(', next);
  }
  return false;
}

}  // namespace

bool starts_like_term(std::string_view line) {
  return consists_of(line.substr(0, 1), "0123456789+-.([{#") || line.starts_with("np.");
}

bool may_hold_term(std::string_view line) {
  line = trimmed(line);
  if (line.find_first_of("[]") != kNowhere || has_index_list(line)) return true;
  // A rule such as "=====" is decoration.
  if (consists_of(line, "=*_~")) return false;
  const std::vector<std::string_view> words = words_of(line);
  if (line.ends_with('+') || line.ends_with('\\') || line.ends_with(" -") || line.ends_with(" *") ||
      std::ranges::any_of(words, is_part_of_term)) {
    return true;
  }
  const auto is_label = [](std::string_view word) { return consists_of(word, "IXYZ*+-"); };
  for (std::size_t i = 1; i < words.size(); ++i) {
    // A number beside a Pauli label or a sign.
    if ((is_coefficient(words[i - 1]) && is_label(words[i]) && words[i] != "-") ||
        (is_label(words[i - 1]) && is_coefficient(words[i]) && i == 1)) {
      return true;
    }
  }
  const bool is_constant =
      words.size() == 2 && is_coefficient(words[1]) &&
      (line.find_first_of("=:") != kNowhere || !consists_of(words[1], kDigits));
  const bool has_product = line.find('*') != kNowhere && line.find_first_of(kDigits) != kNowhere &&
                           !line.starts_with('*');
  return is_constant || has_product || (!words.empty() && std::ranges::all_of(words, is_label));
}

}  // namespace tdoped::detail
