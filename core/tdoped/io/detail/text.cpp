#include "tdoped/io/detail/text.h"

#include <algorithm>
#include <array>
#include <charconv>
#include <cmath>

#include <iconv.h>

#include "tdoped/io/detail/utf8.h"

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

std::string to_utf8(std::string& bytes, const char* encoding) {
  std::string text(2 * bytes.size(), '\0');
  char* from = bytes.data();
  char* to = text.data();
  std::size_t from_left = bytes.size();
  std::size_t to_left = text.size();
  if (iconv_t converter = iconv_open("UTF-8", encoding);
      reinterpret_cast<std::intptr_t>(converter) != -1) {
    iconv(converter, &from, &from_left, &to, &to_left);
    iconv_close(converter);
  }
  if (from_left != 0) {
    throw InputError(std::string("the file starts as ") + encoding + " text, but byte " +
                     std::to_string(bytes.size() - from_left) + " is not; save it as UTF-8");
  }
  text.resize(text.size() - to_left);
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

}  // namespace tdoped::detail
