#include "tdoped/harness/table.h"

#include <algorithm>
#include <cmath>
#include <iterator>

#include <fmt/format.h>
#include <nlohmann/json.hpp>

#include "tdoped/io/files.h"
#include "tdoped/io/text/delimited.h"
#include "tdoped/io/text/text.h"

namespace tdoped {
namespace {

constexpr double kMostUnits = 1e6;

std::string csv_cell(const Value& value) {
  if (value.is_number()) return (value == Value(value.text()) ? "" : "'") + value.text();
  std::string cell = value.text().find_first_of("=+-@'#") == 0 ? "'" : "";
  for (const char letter : value.text()) {
    cell +=
        letter == '"' ? "\"\"" : std::string(1, letter == '\n' || letter == '\r' ? ' ' : letter);
  }
  return cell.find_first_of(",\";|\t") == std::string::npos ? cell : '"' + cell + '"';
}

}  // namespace

Value::Value(double number) : text_(fmt::format("{:.10g}", number + 0.0)), given_(text_) {}

Value::Value(std::string text) : text_(text), given_(std::move(text)) {
  // A run of digits may be a bit string, and stays as it is.
  if (is_number() && text_.find_first_not_of("0123456789") != std::string::npos)
    text_ = Value(number()).text_;
}

Value Value::word(std::string text) {
  Value value(std::move(text));
  value.text_ = value.given_;
  return value;
}

bool Value::is_number() const { return detail::parse_number(text_).has_value(); }

double Value::number() const { return detail::parse_number(text_).value_or(NAN); }

bool Record::has(const std::string& name) const {
  return std::any_of(entries_.begin(), entries_.end(),
                     [&](const Entry& e) { return e.first == name; });
}

const Value& Record::at(const std::string& name) const {
  for (const auto& [key, value] : entries_) {
    if (key == name) return value;
  }
  throw InputError(fmt::format("there is no '{}' in {}", name, to_string()));
}

double Record::number(const std::string& name) const {
  if (at(name).is_number()) return at(name).number();
  throw InputError(fmt::format("'{}' must be a number, not {}", name, detail::excerpt(text(name))));
}

int Record::integer(const std::string& name) const {
  const double value = number(name);
  if (value == std::floor(value) && std::abs(value) < 0x1p31) return static_cast<int>(value);
  throw InputError(fmt::format("'{}' must be a whole number, not {}", name, text(name)));
}

std::vector<Value> Record::list(const std::string& name) const {
  std::vector<Value> items;
  for (std::string_view rest = text(name); !rest.empty();) {
    const std::string item(rest.substr(0, rest.find(',')));
    rest.remove_prefix(std::min(rest.size(), item.size() + 1));
    const std::size_t dots = item.find("..");
    if (dots == std::string::npos) {
      items.emplace_back(std::string(detail::trimmed(item)));
      continue;
    }
    const int first = Record{{name, item.substr(0, dots)}}.integer(name);
    const int last = Record{{name, item.substr(dots + 2)}}.integer(name);
    if (static_cast<double>(last) - first > kMostUnits)
      throw LimitError("'" + name + "' lists too many values");
    for (std::int64_t i = first; i <= last; ++i) items.emplace_back(i);
  }
  if (items.empty()) throw InputError("'" + name + "' lists no value");
  return items;
}

void Record::set(const std::string& name, Value value) {
  for (auto& [key, old] : entries_) {
    if (key != name) continue;
    old = std::move(value);
    return;
  }
  entries_.emplace_back(name, std::move(value));
}

Record Record::with(const Record& other) const {
  Record result = *this;
  for (const auto& [name, value] : other.entries_) result.set(name, value);
  return result;
}

std::string Record::to_string() const {
  std::string text;
  for (const auto& [name, value] : entries_)
    text += (text.empty() ? "" : ",") + name + "=" + value.text();
  return text;
}

std::vector<Record> sweep(const Record& settings, const std::vector<std::string>& names) {
  std::vector<Record> units{settings};
  for (const std::string& name : names) {
    const std::vector<Value> values = settings.list(name);
    if (static_cast<double>(units.size() * values.size()) > kMostUnits) {
      throw LimitError("an experiment has at most a million units");
    }
    std::vector<Record> next;
    for (const Record& unit : units) {
      for (const Value& value : values) next.push_back(unit.with({{name, value}}));
    }
    units = std::move(next);
  }
  return units;
}

Table Table::where(const Record& values) const {
  const auto holds = [](const Record& row, const Record::Entry& entry) {
    return row.has(entry.first) && row.at(entry.first) == entry.second;
  };
  // "1.10" is that word in a column that has it, and otherwise the number 1.1.
  std::vector<Record::Entry> wanted = values.entries();
  for (Record::Entry& entry : wanted) {
    const Record::Entry word{entry.first, Value::word(entry.second.given())};
    if (word != entry && std::ranges::any_of(rows, [&](const Record& r) { return holds(r, word); }))
      entry = word;
  }
  Table result;
  std::ranges::copy_if(rows, std::back_inserter(result.rows), [&](const Record& row) {
    return std::ranges::all_of(wanted, [&](const auto& entry) { return holds(row, entry); });
  });
  return result;
}

std::vector<double> Table::column(const std::string& name) const {
  std::vector<double> values;
  for (const Record& row : rows) {
    if (row.has(name)) values.push_back(row.at(name).number());
  }
  return values;
}

std::vector<Value> Table::distinct(const std::string& name) const {
  std::vector<Value> values;
  for (const Record& row : rows) {
    if (row.has(name) && std::find(values.begin(), values.end(), row.at(name)) == values.end()) {
      values.push_back(row.at(name));
    }
  }
  return values;
}

std::string Table::to_csv() const {
  Record header;
  for (const Record& row : rows) {
    for (const auto& entry : row.entries()) header.set(entry.first, Value::word(entry.first));
  }
  std::string text;
  const auto write = [&](const Record& row) {
    for (const auto& entry : header.entries()) {
      text += (row.has(entry.first) ? csv_cell(row.at(entry.first)) : "") + ",";
    }
    if (!text.empty()) text.back() = '\n';
  };
  write(header);
  for (const Record& row : rows) write(row);
  return text;
}

Table Table::from_csv(const std::string& text) {
  const std::vector<detail::DelimitedRow> lines = detail::parse_delimited(text, ',');
  const auto plain = [](const std::string& cell) {
    return cell.starts_with('\'') ? Value::word(cell.substr(1)) : Value(cell);
  };
  Table table;
  for (std::size_t i = 1; i < lines.size(); ++i) {
    const std::vector<std::string>& cells = lines[i].cells;
    if (cells.size() > lines[0].cells.size()) {
      throw InputError(fmt::format("line {}: more cells than the header has", lines[i].line));
    }
    Record& row = table.rows.emplace_back();
    for (std::size_t j = 0; j < cells.size(); ++j) {
      if (!cells[j].empty()) row.set(plain(lines[0].cells[j]).given(), plain(cells[j]));
    }
  }
  return table;
}

Table Table::read(const std::filesystem::path& path) {
  const std::string text = read_text(path);
  const auto beside = std::filesystem::path(path).replace_extension(".json");
  const auto provenance = nlohmann::json::parse(read_text(beside), nullptr, false);
  if (!provenance.contains("format_version") ||
      provenance["format_version"] != kTableFormatVersion) {
    throw InputError(fmt::format("{}: this tdoped reads tables of format version {}",
                                 beside.string(), kTableFormatVersion));
  }
  return detail::naming(path, [&] { return from_csv(text); });
}

}  // namespace tdoped
