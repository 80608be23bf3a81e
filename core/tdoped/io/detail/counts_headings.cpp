#include "tdoped/io/detail/counts_headings.h"

#include <algorithm>

#include <fmt/format.h>

#include "tdoped/io/detail/text.h"
#include "tdoped/io/detail/words.h"

namespace tdoped::detail {
namespace {

using Form = OutcomeKey::Form;

bool has_form(const std::string& cell, Form form) {
  const std::optional<OutcomeKey> key = parse_outcome(cell);
  return key && key->form == form;
}

/// Whether the row may be an entry, though mistyped or written with another separator.
bool may_be_entry(const Cells& cells, int width, bool decimal_keys) {
  if (parse_outcome(cells[0]) && (decimal_keys || !has_form(cells[0], Form::kDecimal))) return true;
  const auto numbers = std::count_if(cells.begin(), cells.end(), [](const std::string& cell) {
    return parse_cell(cell) || parse_outcome(cell);
  });
  if (numbers > 1 || (cells.size() == 2 && parse_cell(cells[1]))) return true;
  const std::string line = fmt::format("{}", fmt::join(cells, " "));
  const std::vector<std::string_view> words = words_of(line);
  if (words.size() < 2 || !parse_number(words.back())) return false;
  const std::optional<OutcomeKey> key = parse_outcome(words[words.size() - 2]);
  // One or two bits before a number may be a date or a time.
  return are_numbers(words) || (key && key->is_explicit(width) && key->digits.size() > 2);
}

/// pandas heads two columns "0,1", which is also one shot of the outcome 0.
void take_column_numbers(std::vector<DelimitedRow>& rows, bool decimal_keys, Doubts& doubts) {
  const bool is_no_entry = std::any_of(rows.begin() + 1, rows.end(), [&](const DelimitedRow& row) {
    const std::optional<OutcomeKey> key = parse_outcome(row.cells[0]);
    return key && (key->has_leading_zero() || key->form == Form::kPrefixed ||
                   key->form == Form::kTuple || (decimal_keys && key->digits == "0"));
  });
  if (is_no_entry) {
    rows.erase(rows.begin());
    return;
  }
  doubts.warnings.push_back(
      fmt::format("line {}: '0,1' may be a header, and is read as one shot of the outcome 0; "
                  "head the columns 'bits,count'",
                  rows[0].line));
}

}  // namespace

bool names_keys(const std::string& name) {
  return mentions(name, {"bit", "state", "outcome", "key", "string", "result", "measure"});
}

bool names_shares(const std::string& name) { return mentions(name, {"prob", "percent", "%"}); }

int count_rank(const std::string& name) {
  if (names_shares(name)) return 0;
  if (mentions(name, {"count", "occurrence"})) return 3;
  if (mentions(name, {"shots"}) || name == "n") return 2;
  return mentions(name, {"freq"}) ? 1 : 0;
}

bool is_header(const Cells& cells) {
  return cells.size() > 1 && std::any_of(cells.begin(), cells.end(), count_rank);
}

Cells take_headings(std::vector<DelimitedRow>& rows, int width, Doubts& doubts) {
  const bool decimal_keys = std::ranges::any_of(rows, [](const DelimitedRow& row) {
    return row.cells.size() > 1 && has_form(row.cells[0], Form::kDecimal) &&
           parse_cell(row.cells[1]);
  });
  Cells names;
  auto row = rows.begin();
  for (; row != rows.end(); ++row) {
    const Cells& cells = row->cells;
    // pandas numbers the columns that have no names.
    if (cells == Cells{"", "0"} || cells == Cells{"index", "0"} || cells == Cells{"", "0", "1"}) {
      names = cells;
      continue;
    }
    // Below the header only rules and units are skipped, and they have no digits.
    const bool below_header = is_header(names) && !is_header(cells);
    const bool has_digits = std::ranges::any_of(cells, [](const std::string& cell) {
      return cell.find_first_of(kDigits) != std::string::npos;
    });
    if (may_be_entry(cells, width, decimal_keys) ||
        (below_header && has_digits && cells.size() == names.size() &&
         std::ranges::any_of(names, names_keys))) {
      break;
    }
    if (!below_header) names = cells;
  }
  rows.erase(rows.begin(), row);
  if (rows.size() > 1 && rows[0].cells == Cells{"0", "1"} && !is_header(names))
    take_column_numbers(rows, decimal_keys, doubts);
  return names;
}

}  // namespace tdoped::detail
