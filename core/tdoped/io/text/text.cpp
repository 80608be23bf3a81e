#include "tdoped/io/text/text.h"

#include <algorithm>
#include <array>
#include <bit>
#include <cctype>
#include <charconv>
#include <cmath>
#include <iterator>

#include <boost/locale/utf.hpp>
#include <fmt/format.h>

namespace tdoped::detail {
namespace {

using namespace std::string_view_literals;

/// By the byte-order mark, or else by the zero half of a first ASCII letter.
const char* wide_encoding(std::string_view bytes) {
  if (bytes.starts_with("\xFF\xFE\0\0"sv)) return "UTF-32LE";
  if (bytes.starts_with("\0\0\xFE\xFF"sv)) return "UTF-32BE";
  if (bytes.size() < 2) return nullptr;
  if (bytes.starts_with("\xFF\xFE") || (bytes[0] != 0 && bytes[1] == 0)) return "UTF-16LE";
  if (bytes.starts_with("\xFE\xFF") || (bytes[0] == 0 && bytes[1] != 0)) return "UTF-16BE";
  return nullptr;
}

std::string to_utf8(std::string_view bytes, std::string_view encoding) {
  namespace utf = boost::locale::utf;
  const std::size_t high = encoding.ends_with("LE") ? 1 : 0;
  const auto byte = [&](std::size_t at) { return static_cast<unsigned char>(bytes[at]); };
  std::u16string units(bytes.size() / 2, 0);
  for (std::size_t i = 0; i < units.size(); ++i)
    units[i] = static_cast<char16_t>(256 * byte(2 * i + high) + byte(2 * i + 1 - high));
  std::string text;
  std::size_t done = 0;
  for (auto next = units.begin(); done < bytes.size(); done = 2 * (next - units.begin())) {
    const utf::code_point letter = utf::utf_traits<char16_t>::decode(next, units.end());
    if (letter == utf::illegal || letter == utf::incomplete) {
      throw InputError(fmt::format(
          "the file starts as {} text, but byte {} is not; save it as UTF-8", encoding, done));
    }
    utf::utf_traits<char>::encode(letter, std::back_inserter(text));
  }
  return text;
}

/// None is longer than what it replaces.
constexpr std::array<std::pair<std::string_view, std::string_view>, 14> kPlainForms{
    {{"\r\n", "\n"},
     {"\r", "\n"},
     {"\xC2\x85", "\n"},
     {"\u2028", "\n"},
     {"\u2029", "\n"},
     {"\x1A", ""},
     {"\uFEFF", ""},
     {"\u200B", ""},
     {"\u00A0", " "},
     {"\u202F", " "},
     {"\u2212", "-"},
     {"\u2013", "-"},
     {"\u201C", "\""},
     {"\u201D", "\""}}};

/// The bytes of the first character, or 0 if it is not valid.
std::size_t character_length(std::string_view bytes) {
  const auto lead = static_cast<unsigned char>(bytes[0]);
  const auto length = static_cast<std::size_t>(std::countl_one(lead));
  if (length == 0) return 1;
  if (length == 1 || length > 4 || length > bytes.size()) return 0;
  unsigned code = lead & (0x7FU >> length);
  for (const unsigned char next : bytes.substr(1, length - 1)) {
    if (std::countl_one(next) != 1) return 0;
    code = (code << 6U) | (next & 0x3FU);
  }
  constexpr std::array kLeastCode{0x80U, 0x800U, 0x10000U};
  const bool reserved = (code >= 0xD800 && code <= 0xDFFF) || code == 0xFFFE || code == 0xFFFF;
  return code < kLeastCode[length - 2] || code > 0x10FFFF || reserved ? 0 : length;
}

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

std::string decode_text(std::string bytes) {
  if (const char* encoding = wide_encoding(bytes)) bytes = to_utf8(bytes, encoding);
  if (bytes.find('\0') != std::string::npos) throw InputError("the file is binary, not text");
  std::size_t size = 0;
  for (std::string_view rest = bytes; !rest.empty();) {
    const auto* form = rest[0] >= ' ' && rest[0] <= '~'
                           ? kPlainForms.end()
                           : std::find_if(kPlainForms.begin(), kPlainForms.end(),
                                          [&](const auto& f) { return rest.starts_with(f.first); });
    const bool plain = form == kPlainForms.end();
    for (const char letter : plain ? rest.substr(0, 1) : form->second) bytes[size++] = letter;
    rest.remove_prefix(plain ? 1 : form->first.size());
  }
  bytes.resize(size);
  return bytes;
}

std::string_view trimmed(std::string_view text) {
  const std::size_t first = text.find_first_not_of(" \t\n");
  if (first == std::string_view::npos) return {};
  return text.substr(first, text.find_last_not_of(" \t\n") + 1 - first);
}

std::optional<double> parse_number(std::string_view text) {
  if (text.starts_with('+') && !text.starts_with("+-")) text.remove_prefix(1);
  double value = 0;
  const auto [end, error] = std::from_chars(text.begin(), text.end(), value);
  if (error != std::errc() || end != text.end() || !std::isfinite(value)) return std::nullopt;
  return value;
}

std::string excerpt(std::string_view text) {
  std::string shown(text.substr(0, std::min<std::size_t>(text.find('\n'), 40)));
  std::replace_if(shown.begin(), shown.end(), [](unsigned char c) { return c < ' '; }, '?');
  return "'" + valid_utf8(shown) + "'";
}

std::string valid_utf8(std::string_view bytes) {
  std::string text;
  while (!bytes.empty()) {
    const std::size_t length = character_length(bytes);
    text += length == 0 ? "\uFFFD" : bytes.substr(0, length);
    bytes.remove_prefix(length == 0 ? 1 : length);
  }
  return text;
}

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
