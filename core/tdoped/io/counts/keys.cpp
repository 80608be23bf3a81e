#include <algorithm>
#include <bitset>

#include <fmt/format.h>

#include "tdoped/io/counts/entries.h"
#include "tdoped/io/text/text.h"

namespace tdoped::detail {
namespace {

using Form = OutcomeKey::Form;

std::optional<OutcomeKey> parse_tuple(std::string_view text) {
  if (text.find_first_of(";|:=<>{}") != std::string_view::npos) return std::nullopt;
  std::string bits;
  for (const std::string_view word : words_of(text)) {
    if (word.starts_with("np.int") || word.starts_with("np.uint")) continue;
    if (word != "0" && word != "1") return std::nullopt;
    bits += word;
  }
  return bits.empty() ? std::nullopt : std::optional(OutcomeKey{Form::kTuple, bits});
}

/// The `width` bits of a decimal number, by repeated halving, if it is below 2^width.
std::optional<std::string> decimal_bits(std::string digits, int width) {
  if (std::ssize(digits) > width / 3 + 1) return std::nullopt;
  std::string bits(width, '0');
  for (auto bit = bits.rbegin(); bit != bits.rend(); ++bit) {
    int rest = 0;
    for (char& digit : digits) {
      const int value = 10 * rest + (digit - '0');
      digit = static_cast<char>('0' + value / 2);
      rest = value % 2;
    }
    *bit = static_cast<char>('0' + rest);
  }
  return consists_of(digits, "0") ? std::optional(bits) : std::nullopt;
}

std::vector<OutcomeKey> keys_of(const std::vector<CountsEntry>& entries) {
  std::vector<OutcomeKey> keys;
  for (const CountsEntry& entry : entries) {
    const std::optional<OutcomeKey> key = parse_outcome(entry.key);
    if (!key) {
      throw InputError(
          fmt::format("{}: {} is not a bit string{}", entry.place, excerpt(entry.key),
                      entry.key.find("E+") == std::string::npos
                          ? ""
                          : "; a spreadsheet rounded it, so keep that column as text"));
    }
    keys.push_back(*key);
    if ((key->form == Form::kTuple) != (keys[0].form == Form::kTuple))
      throw InputError(entry.place + ": some keys are tuples and some are not");
  }
  return keys;
}

enum class Reading { kAsWritten, kPadded, kDecimal };

/// One reading holds for all the keys of a file. A key of `width` > 1 digits is at least
/// 10^(width - 1) > 2^width as a decimal number, so only short keys can have two.
Reading reading_of(const std::vector<OutcomeKey>& keys, const CountsEntries& table, int width,
                   Doubts& doubts) {
  const auto first = [&](const auto& test) {
    const auto key = std::find_if(keys.begin(), keys.end(), test);
    return key == keys.end() ? nullptr : &table.entries[key - keys.begin()];
  };
  const CountsEntry* no_number = first([](const OutcomeKey& key) {
    return key.has_leading_zero() || key.form == Form::kPrefixed || key.form == Form::kTuple;
  });
  const CountsEntry* no_decimal = no_number != nullptr ? no_number : first([&](const auto& key) {
    return !decimal_bits(key.digits, width);
  });
  if (const CountsEntry* decimal = first([](auto& key) { return key.form == Form::kDecimal; })) {
    if (no_decimal == nullptr) return Reading::kDecimal;
    throw InputError(
        fmt::format("{}: {} is not a bit string, and the keys are not decimal: {} is no plain "
                    "number below 2^{}",
                    decimal->place, excerpt(decimal->key), excerpt(no_decimal->key), width));
  }
  if (no_number != nullptr || width == 1 || keys.empty()) return Reading::kAsWritten;
  const bool lost_zeros = table.short_keys == ShortKeys::kLostZeros;
  if (no_decimal != nullptr) return lost_zeros ? Reading::kPadded : Reading::kAsWritten;

  const std::string advice =
      fmt::format("write all {} bits, or start the keys with 0x or 0b", width);
  const CountsEntry* twofold = first([](auto& key) { return key.digits.size() > 1; });
  if (twofold == nullptr) {
    if (table.short_keys == ShortKeys::kUnknown) {
      doubts.add_grave(
          fmt::format("{}: the key has 1 bit, not {}; it may be a number, or the outcome of one "
                      "qubit alone; {}",
                      table.entries[0].place, width, advice));
    }
    return Reading::kPadded;
  }
  const std::string cause =
      fmt::format("{}: {} may be decimal, or binary without its leading zeros", twofold->place,
                  excerpt(twofold->key));
  if (table.short_keys == ShortKeys::kUnknown) throw InputError(cause + "; " + advice);
  doubts.warnings.push_back(
      fmt::format("{}, and is read as {}; {}", cause, lost_zeros ? "binary" : "decimal", advice));
  return lost_zeros ? Reading::kPadded : Reading::kDecimal;
}

}  // namespace

std::optional<OutcomeKey> parse_outcome(std::string_view text) {
  if ((text.starts_with('(') && text.ends_with(')')) ||
      (text.starts_with('[') && text.ends_with(']'))) {
    return parse_tuple(text);
  }
  std::string digits(text);
  // Spreadsheets protect text with a leading ' or =.
  std::erase_if(digits, [](char c) { return c == ' ' || c == '_' || c == '\'' || c == '='; });
  if (digits.starts_with("0x") || digits.starts_with("0X")) {
    if (!consists_of(digits.substr(2), "0123456789abcdefABCDEF")) return std::nullopt;
    std::string bits;
    for (const char digit : digits.substr(2))
      bits += std::bitset<4>(std::stoul(std::string(1, digit), nullptr, 16)).to_string();
    return OutcomeKey{Form::kPrefixed, bits};
  }
  if (digits.starts_with("0b") && consists_of(digits.substr(2), "01"))
    return OutcomeKey{Form::kPrefixed, digits.substr(2)};
  if (consists_of(digits, "01")) return OutcomeKey{Form::kBits, digits};
  // In "3 2" the numbers would belong to registers of unknown widths.
  if (consists_of(digits, kDigits) && text.ends_with(digits))
    return OutcomeKey{Form::kDecimal, digits};
  return std::nullopt;
}

std::vector<std::string> outcomes_of(const CountsEntries& table, int width, BitOrder order,
                                     Doubts& doubts) {
  const std::vector<OutcomeKey> keys = keys_of(table.entries);
  const Reading reading = reading_of(keys, table, width, doubts);
  std::vector<std::string> outcomes;
  for (const auto& [form, digits] : keys) {
    std::string bits = reading == Reading::kDecimal ? decimal_bits(digits, width).value() : digits;
    if (form == Form::kPrefixed) bits.erase(0, bits.find('1'));
    if (std::ssize(bits) < width && (form == Form::kPrefixed || reading == Reading::kPadded))
      bits.insert(0, width - bits.size(), '0');
    if (std::ssize(bits) != width) {
      throw InputError(fmt::format("{}: the key has {} bits, not {}",
                                   table.entries[outcomes.size()].place, bits.size(), width));
    }
    if (form == Form::kTuple || order == BitOrder::kBig) std::reverse(bits.begin(), bits.end());
    outcomes.push_back(std::move(bits));
  }
  return outcomes;
}

}  // namespace tdoped::detail
