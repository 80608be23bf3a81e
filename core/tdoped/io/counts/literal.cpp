#include <algorithm>
#include <charconv>
#include <cmath>
#include <set>

#include <fmt/format.h>

#include "tdoped/io/counts/entries.h"
#include "tdoped/io/text/text.h"

namespace tdoped::detail {
namespace {

constexpr int kMostDepth = 18;

bool names_a_type(std::string_view name) {
  name.remove_prefix(name.rfind('.') + 1);  // The module, if any.
  name = name.substr(0, name.find_first_of("0123456789_"));
  const auto types = {"Counter", "Counts", "dict",  "OrderedDict", "defaultdict", "int",
                      "uint",    "float",  "array", "tensor",      "str"};
  return std::find(types.begin(), types.end(), name) != types.end();
}

class LiteralParser {
 public:
  explicit LiteralParser(std::string_view text) : rest_(text) {}

  Literal parse() {
    skip_label();
    Literal result = value(0);
    take(";");
    if (skip_blanks(); !rest_.empty()) fail("more follows the first value");
    return result;
  }

  bool opens_a_map() {
    skip_label();
    if (rest_.starts_with('[')) return rest_.find('{') != std::string_view::npos;
    const std::size_t name = name_length(rest_);
    if (names_a_type(rest_.substr(0, name))) return rest_.substr(name).starts_with('(');
    return rest_.starts_with('{');
  }

 private:
  [[noreturn]] void fail(std::string_view cause) const {
    throw InputError(fmt::format("line {}: the JSON is not valid, or is cut short: {}, at {}",
                                 line_, cause, rest_.empty() ? "the end" : excerpt(rest_)));
  }

  void advance(std::size_t length) {
    const std::string_view passed = rest_.substr(0, length);
    line_ += static_cast<int>(std::count(passed.begin(), passed.end(), '\n'));
    rest_.remove_prefix(passed.size());
  }

  void skip_blanks() {
    while (advance(rest_.find_first_not_of(" \t\n")), !rest_.empty()) {
      if (rest_.starts_with("/*")) {
        const std::size_t end = rest_.find("*/", 2);
        if (end == std::string_view::npos) fail("the comment is not closed");
        advance(end + 2);
      } else if (rest_.starts_with("//") ||
                 ((rest_[0] == '#' || rest_[0] == '`') && is_remark(rest_))) {
        advance(rest_.find('\n'));
      } else {
        return;
      }
    }
  }

  void skip_label() {
    skip_blanks();
    const std::size_t name = name_length(rest_);
    const std::size_t mark = rest_.find_first_not_of(' ', name);
    if (name > 0 && mark < rest_.size() && (rest_[mark] == '=' || rest_[mark] == ':'))
      advance(mark + 1);
    skip_blanks();
  }

  bool take(std::string_view word) {
    skip_blanks();
    if (!rest_.starts_with(word)) return false;
    advance(word.size());
    return true;
  }

  void expect(std::string_view word) {
    if (!take(word)) fail(fmt::format("expected '{}'", word));
  }

  /// Escapes of ASCII characters are resolved. No other can be part of a number.
  std::string quoted() {
    const char quote = rest_[0];
    std::string text;
    for (advance(1); !rest_.starts_with(quote);) {
      if (rest_.empty() || rest_[0] == '\n') fail("the quotes are not closed");
      std::size_t length = rest_[0] == '\\' ? 2 : 1;
      unsigned code = 0;
      if (rest_.starts_with("\\u00") && rest_.size() > 6 &&
          std::from_chars(&rest_[4], &rest_[6], code, 16).ptr == &rest_[6] && code < 0x80) {
        text += static_cast<char>(code);
        length = 6;
      } else {
        text += rest_.substr(0, length);
      }
      advance(length);
    }
    advance(1);
    return text;
  }

  void fill(Literal& container, Literal::Kind kind, std::string_view closing, int depth) {
    container.kind = kind;
    while (!take(closing)) {
      if (kind == Literal::Kind::kMap) {
        container.keys.push_back(value(depth + 1));
        expect(":");
      }
      container.items.push_back(value(depth + 1));
      if (take(",")) continue;
      expect(closing);
      return;
    }
  }

  Literal argument_of(const std::string& name, int depth) {
    if (!names_a_type(name)) fail(excerpt(name) + " is not a type that holds counts");
    if (take("<class 'int'>")) expect(",");
    Literal argument = value(depth + 1);
    if (take(", dtype=") || take(", requires_grad=")) advance(name_length(rest_));
    expect(")");
    return argument;
  }

  Literal value(int depth) {
    if (depth > kMostDepth) throw InputError("the JSON is nested too deeply for counts");
    skip_blanks();
    Literal result{.line = line_};
    if (take("{")) {
      fill(result, Literal::Kind::kMap, "}", depth);
    } else if (take("[")) {
      fill(result, Literal::Kind::kList, "]", depth);
    } else if (take("(")) {
      fill(result, Literal::Kind::kList, ")", depth);
    } else if (rest_.starts_with('"') || rest_.starts_with('\'')) {
      result.kind = Literal::Kind::kQuoted;
      result.text = quoted();
    } else {
      result.text = rest_.substr(0, rest_.find_first_of(" \t\n,:;()[]{}\"'/#"));
      if (result.text.empty()) fail("expected a value");
      advance(result.text.size());
      if (take("(")) return argument_of(result.text, depth);
    }
    return result;
  }

  std::string_view rest_;
  int line_ = 1;
};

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

bool looks_like_literal(std::string_view text) {
  return text.find("\n{") != std::string_view::npos || LiteralParser(text).opens_a_map();
}

Literal parse_literal(std::string_view text) { return LiteralParser(text).parse(); }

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
