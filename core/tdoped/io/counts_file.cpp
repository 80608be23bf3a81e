#include "tdoped/io/counts_file.h"

#include <algorithm>
#include <bitset>
#include <set>

#include <fmt/core.h>
#include <nlohmann/json.hpp>

#include "tdoped/io/detail/delimited.h"
#include "tdoped/io/detail/text.h"

namespace tdoped {
namespace {

using detail::excerpt;

/// So that sums over all the circuits of a plan stay inside 64 bits.
constexpr double kMostShots = 1e14;

struct Entry {
  std::string place;  // For messages.
  std::string key;
  std::optional<double> count;
};

struct Key {
  std::string bits;
  bool is_number;  // Written with 0x or 0b, so that leading zeros mean nothing.
};

std::optional<Key> parse_key(std::string text) {
  // Spreadsheets protect text with a leading ' or =.
  std::erase_if(text, [](char c) { return c == ' ' || c == '_' || c == '\'' || c == '='; });
  if (text.size() > 2 && (text.starts_with("0x") || text.starts_with("0X"))) {
    std::string bits;
    for (const char digit : text.substr(2)) {
      if (std::isxdigit(static_cast<unsigned char>(digit)) == 0) return std::nullopt;
      bits += std::bitset<4>(std::stoul(std::string(1, digit), nullptr, 16)).to_string();
    }
    return Key{bits, true};
  }
  const bool prefixed = text.starts_with("0b");
  if (prefixed) text.erase(0, 2);
  if (text.empty() || text.find_first_not_of("01") != std::string::npos) return std::nullopt;
  return Key{text, prefixed};
}

std::vector<Entry> json_entries(std::string_view text) {
  using Json = nlohmann::json;
  std::set<std::pair<int, std::string>> seen;
  const auto guard = [&](int depth, Json::parse_event_t event, Json& value) {
    if (depth > 16) throw InputError("the JSON is nested too deeply for counts");
    if (event == Json::parse_event_t::key && parse_key(value) &&
        !seen.emplace(depth, value).second) {
      throw InputError("the key " + excerpt(value.get<std::string>()) + " comes twice");
    }
    return true;
  };
  Json json;
  try {
    json = Json::parse(text, guard, true, true);
  } catch (const Json::exception& error) {
    const std::string_view message = error.what();
    throw InputError(fmt::format("the JSON is not valid, or is cut short: {:.200}",
                                 message.substr(message.find(']') + 2)));
  }
  const Json& object = json.contains("counts") ? json["counts"] : json;
  if (!object.is_object()) throw InputError("counts are a JSON object from bit strings to numbers");
  std::vector<Entry> entries;
  for (const auto& [key, value] : object.items()) {
    entries.push_back({"key " + excerpt(key), key});
    if (value.is_number()) entries.back().count = value.get<double>();
  }
  return entries;
}

std::vector<Entry> csv_entries(std::string_view text) {
  std::vector<Entry> entries;
  for (const auto& [line, cells] : detail::parse_delimited(text)) {
    const bool heading =
        !parse_key(cells[0]) && (cells.size() != 2 || !detail::parse_cell(cells[1]));
    if (entries.empty() && heading) continue;
    const std::string place = fmt::format("line {}", line);
    if (cells.size() != 2) {
      throw InputError(fmt::format("{}: {} columns, where counts have two: the bits and how often",
                                   place, cells.size()));
    }
    const std::string& count = cells[1];
    if (const std::size_t mark = count.find_first_of(".,");
        mark != std::string::npos && count.size() == mark + 4 &&
        count.find_first_of("eE") == std::string::npos) {
      throw InputError(
          fmt::format("{}: the mark in {} may be decimal or may group thousands; "
                      "write plain digits",
                      place, excerpt(count)));
    }
    entries.push_back({place, cells[0], detail::parse_cell(count)});
  }
  return entries;
}

}  // namespace

Counts parse_counts(std::string_view text, int width, BitOrder order) {
  const bool is_json =
      detail::trimmed(text).find_first_of("{[") == 0 || text.find("\n{") != std::string_view::npos;
  const std::vector<Entry> entries = is_json ? json_entries(text) : csv_entries(text);
  // A spreadsheet strips the leading zeros of every key, or of none.
  const bool stripped =
      !is_json && std::none_of(entries.begin(), entries.end(), [](const Entry& e) {
        return e.key.size() > 1 && e.key.find_first_not_of('1') == 0;
      });
  Counts counts;
  double total = 0;
  for (const Entry& entry : entries) {
    std::optional<Key> key = parse_key(entry.key);
    if (!key) {
      throw InputError(
          fmt::format("{}: {} is not a bit string{}", entry.place, excerpt(entry.key),
                      entry.key.find("E+") == std::string::npos
                          ? ""
                          : "; a spreadsheet rounded it, so keep that column as text"));
    }
    std::string& bits = key->bits;
    if (key->is_number) bits.erase(0, bits.find('1'));
    if (std::ssize(bits) < width && (key->is_number || stripped))
      bits.insert(0, width - bits.size(), '0');
    if (std::ssize(bits) != width) {
      throw InputError(
          fmt::format("{}: the key has {} bits, not {}", entry.place, bits.size(), width));
    }
    const double count = entry.count.value_or(-1);
    if (count < 0 || count != std::floor(count)) {
      throw InputError(entry.place + ": the count is not a whole number of shots");
    }
    total += count;
    if (total > kMostShots) throw LimitError(entry.place + ": a file holds at most 1e14 shots");
    if (count > 0) counts[bits] += static_cast<Shots>(count);
  }
  if (counts.empty()) throw InputError("there are no shots in it");
  return in_bit_order(counts, order);
}

Counts read_counts(const std::filesystem::path& path, int width, BitOrder order) {
  const std::string text = read_text(path);
  return detail::naming(path, [&] { return parse_counts(text, width, order); });
}

Counts in_bit_order(const Counts& counts, BitOrder order) {
  if (order == BitOrder::kLittle) return counts;
  Counts reversed;
  for (const auto& [bits, count] : counts)
    reversed[std::string(bits.rbegin(), bits.rend())] = count;
  return reversed;
}

std::string format_counts(const Counts& counts) { return nlohmann::json(counts).dump(1) + "\n"; }

}  // namespace tdoped
