#include "tdoped/io/detail/utf8.h"

#include <array>
#include <bit>

namespace tdoped::detail {
namespace {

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

}  // namespace

std::string valid_utf8(std::string_view bytes) {
  std::string text;
  while (!bytes.empty()) {
    const std::size_t length = character_length(bytes);
    text += length == 0 ? "\uFFFD" : bytes.substr(0, length);
    bytes.remove_prefix(length == 0 ? 1 : length);
  }
  return text;
}

}  // namespace tdoped::detail
