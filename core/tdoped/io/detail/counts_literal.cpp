#include <algorithm>
#include <cmath>
#include <set>

#include <fmt/core.h>

#include "tdoped/io/detail/counts_entries.h"
#include "tdoped/io/detail/literal.h"
#include "tdoped/io/detail/text.h"
#include "tdoped/io/detail/words.h"

namespace tdoped::detail {
namespace {

using Kind = Literal::Kind;

std::string key_text(const Literal& key) {
  if (key.is_scalar()) return key.text;
  std::string text;
  for (const Literal& item : key.items) text += (text.empty() ? "" : ", ") + key_text(item);
  return key.kind == Kind::kList ? "(" + text + ")" : "{" + text + "}";
}

std::optional<double> number_of(const Literal& value) {
  return value.kind == Kind::kBare ? parse_number(value.text) : std::nullopt;
}

/// A map in which an outcome has a plain value.
struct OutcomeMap {
  const Literal* map;
  std::string path;
  bool has_explicit_keys;

  [[nodiscard]] bool holds_probabilities() const {
    return mentions(path, {"prob", "quasi"}) ||
           std::any_of(map->items.begin(), map->items.end(), [](const Literal& value) {
             return std::fmod(number_of(value).value_or(0), 1) != 0;
           });
  }
  /// Keys that are plain numbers may be those of a layout or a calibration.
  [[nodiscard]] bool may_hold_outcomes() const {
    return has_explicit_keys || path.empty() || mentions(path, {"count", "hist"});
  }
  [[nodiscard]] std::string name() const {
    return fmt::format("{} (line {})", path.empty() ? "the outer object" : excerpt(path),
                       map->line);
  }
};

void find_maps(const Literal& node, const std::string& path, int width,
               std::vector<OutcomeMap>& found, Doubts& doubts) {
  bool has_outcome = false;
  bool has_explicit_keys = false;
  for (std::size_t i = 0; i < node.items.size(); ++i) {
    const std::string name = node.kind == Kind::kMap ? key_text(node.keys[i]) : std::to_string(i);
    if (!node.items[i].is_scalar()) {
      find_maps(node.items[i], fmt::format("{}{}{}", path, path.empty() ? "" : "/", name), width,
                found, doubts);
    }
    if (node.kind != Kind::kMap) continue;
    if (const std::optional<OutcomeKey> key = parse_outcome(name)) {
      has_outcome = has_outcome || node.items[i].kind != Kind::kMap;
      has_explicit_keys = has_explicit_keys || key->is_explicit(width);
    } else if (mentions(name, {"endian", "bit_order", "bitorder", "bit-order"})) {
      doubts.warnings.push_back(fmt::format("line {}: {} is not read; --bit-order sets the order",
                                            node.keys[i].line, excerpt(name)));
    }
  }
  if (has_outcome) found.push_back({&node, path, has_explicit_keys});
}

/// The one map that holds shots. The outer key `counts` settles a choice.
const Literal* counts_map(const Literal& root, int width, Doubts& doubts) {
  std::vector<OutcomeMap> maps;
  find_maps(root, "", width, maps, doubts);
  const auto rank = [](const OutcomeMap& m) {
    if (m.path == "counts") return 0;
    if (!m.may_hold_outcomes()) return 3;
    return m.holds_probabilities() ? 2 : 1;
  };
  const auto chosen = std::ranges::min_element(maps, {}, rank);
  if (maps.empty() || rank(*chosen) == 3) {
    const bool flat = std::all_of(root.items.begin(), root.items.end(),
                                  [](const Literal& value) { return value.is_scalar(); });
    if (root.kind == Kind::kMap && flat) return &root;
    throw InputError("there are no shots in it: counts are an object from bit strings to numbers");
  }
  const OutcomeMap& best = *chosen;
  if (mentions(best.path, {"prob", "quasi"}))
    throw InputError(best.name() +
                     " holds probabilities, not a whole number of shots for each key");
  for (const OutcomeMap& other : maps) {
    if (rank(other) > 0 && other.holds_probabilities()) continue;
    // Beside other maps, plain numbers may be the row numbers of a data frame.
    if (&other == &best || (rank(other) > 1 && best.has_explicit_keys)) continue;
    if (rank(best) > 0 || rank(other) == 0 || other.path.empty() || !best.has_explicit_keys) {
      throw InputError(fmt::format("both {} and {} may hold the counts; keep only one", best.name(),
                                   other.name()));
    }
    doubts.warnings.push_back(fmt::format("{} is read, and {} is not", best.name(), other.name()));
  }
  return best.map;
}

}  // namespace

CountsEntries literal_entries(std::string_view text, int width, Doubts& doubts) {
  const Literal root = parse_literal(text);
  const Literal& map = *counts_map(root, width, doubts);
  CountsEntries table{.short_keys = ShortKeys::kIntegers};
  std::set<std::string> seen;
  for (std::size_t i = 0; i < map.keys.size(); ++i) {
    const std::string key = key_text(map.keys[i]);
    const std::string place = fmt::format("line {}, key {}", map.keys[i].line, excerpt(key));
    if (!seen.insert(key).second) throw InputError(place + ": the key comes twice");
    if (map.keys[i].kind != Kind::kBare) table.short_keys = ShortKeys::kUnknown;
    table.entries.push_back({place, key, number_of(map.items[i])});
  }
  return table;
}

}  // namespace tdoped::detail
