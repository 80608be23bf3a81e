// Counts in CSV, under any titles and column names.
#include <algorithm>
#include <cmath>
#include <set>

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "tdoped/io/counts/entries.h"
#include "tdoped/io/text/delimited.h"
#include "tdoped/io/text/rounding.h"
#include "tdoped/io/text/text.h"

namespace tdoped::detail {
namespace {

using Cells = std::vector<std::string>;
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

bool names_keys(const std::string& name) {
  return mentions(name, {"bit", "state", "outcome", "key", "string", "result", "measure"});
}

/// Probabilities or per cents.
bool names_shares(const std::string& name) { return mentions(name, {"prob", "percent", "%"}); }

/// How surely a column of that name holds the counts, from 0 to 3.
int count_rank(const std::string& name) {
  if (names_shares(name)) return 0;
  if (mentions(name, {"count", "occurrence"})) return 3;
  if (mentions(name, {"shots"}) || name == "n") return 2;
  return mentions(name, {"freq"}) ? 1 : 0;
}

/// Whether one of several cells names the counts.
bool is_header(const Cells& cells) {
  return cells.size() > 1 && std::any_of(cells.begin(), cells.end(), count_rank);
}

/// Removes the leading rows that cannot be entries, and returns the one that names the columns.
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

class CountsSheet {
 public:
  CountsSheet(std::string_view text, int width, Doubts& doubts)
      : rows_(parse_delimited(text)), width_(width), doubts_(doubts) {}

  CountsEntries entries() {
    CountsEntries table{.short_keys = ShortKeys::kLostZeros};
    names_ = take_headings(rows_, width_, doubts_);
    if (rows_.empty()) return table;
    choose_columns();
    for (const DelimitedRow& row : rows_) {
      const std::string place = fmt::format("line {}", row.line);
      if (row.cells.size() <= std::max(keys_, counts_) || row.cells.size() > columns_) {
        throw InputError(fmt::format("{}: {} columns, where {}", place, row.cells.size(),
                                     columns_ == 2 ? "counts have two: the bits and how often"
                                                   : fmt::format("the table has {}", columns_)));
      }
      const std::string& count = row.cells[counts_];
      if (const std::size_t mark = count.find_first_of(".,");
          mark != std::string::npos && count.size() == mark + 4 &&
          count.find_first_of("eE") == std::string::npos) {
        throw InputError(
            fmt::format("{}: the mark in {} may be decimal or may group thousands; "
                        "write plain digits",
                        place, excerpt(count)));
      }
      table.entries.push_back({place, row.cells[keys_], parse_cell(count)});
    }
    check_other_columns();
    return table;
  }

 private:
  [[nodiscard]] Cells column(std::size_t index) const {
    Cells cells;
    for (const DelimitedRow& row : rows_)
      cells.push_back(index < row.cells.size() ? row.cells[index] : "");
    return cells;
  }

  template <class Test>
  [[nodiscard]] bool all_in(std::size_t index, const Test& test) const {
    return std::ranges::all_of(column(index), test);
  }

  [[nodiscard]] bool is_constant(std::size_t index) const {
    const Cells cells = column(index);
    return std::adjacent_find(cells.begin(), cells.end(), std::not_equal_to()) == cells.end();
  }

  void choose_columns() {
    columns_ = std::max<std::size_t>(2, rows_[0].cells.size());
    if (is_header(names_) || names_.size() == columns_) columns_ = names_.size();
    if (names_.size() != columns_) names_.assign(columns_, "");
    const bool filled = std::ranges::any_of(rows_, [](auto& row) { return row.cells.size() > 2; });
    if (!filled) columns_ = 2;

    std::vector<std::size_t> keys;
    std::vector<std::size_t> counts;
    int best = 1;
    for (std::size_t i = 0; i < columns_; ++i) {
      const int rank = count_rank(names_[i]);
      if (rank > best) counts.clear();
      if (rank >= best) counts.push_back(i);
      best = std::max(best, rank);
      if (rank == 0 && names_keys(names_[i]) && !names_shares(names_[i])) keys.push_back(i);
    }
    if (keys.size() != 1) keys = columns_of_bits(counts);
    named_ = counts.size() == 1 && keys.size() == 1 && !is_title(keys[0]);
    if (named_) {
      keys_ = keys[0];
      counts_ = counts[0];
    } else if (columns_ == 3 && names_ == Cells{"", "0", "1"}) {
      keys_ = 1;
      counts_ = 2;
    }
    if (!named_) check_order_of_columns();
  }

  [[nodiscard]] bool holds_bits(std::size_t index) const {
    return all_in(index, [&](const std::string& cell) {
      const std::optional<OutcomeKey> key = parse_outcome(cell);
      return key && key->is_explicit(width_);
    });
  }

  [[nodiscard]] std::vector<std::size_t> columns_of_bits(
      const std::vector<std::size_t>& except) const {
    std::vector<std::size_t> found;
    for (std::size_t i = 0; i < columns_; ++i) {
      if (std::ranges::count(except, i) == 0 && holds_bits(i)) found.push_back(i);
    }
    return found;
  }

  /// A title such as "Counts, final state" does not swap two columns that read well as they stand.
  [[nodiscard]] bool is_title(std::size_t named_keys) const {
    const auto is_key = [](const std::string& cell) {
      const std::optional<OutcomeKey> key = parse_outcome(cell);
      return key && key->form != OutcomeKey::Form::kDecimal;
    };
    if (columns_ != 2 || named_keys != 1 || holds_bits(1) || !all_in(0, is_key)) return false;
    if (!holds_bits(0)) {
      doubts_.warnings.push_back(
          fmt::format("line {}: column 1 is read as the bits, though {} is above it", rows_[0].line,
                      excerpt(names_[0])));
    }
    return true;
  }

  void check_order_of_columns() const {
    const std::string place = fmt::format("line {}: column {}", rows_[0].line, counts_ + 1);
    if (names_shares(names_[counts_]))
      throw InputError(place + " holds probabilities, not a whole number of shots for each key");
    if (width_ == 1 || holds_bits(keys_) || !holds_bits(counts_)) return;
    const std::string cause =
        place + " may hold the bits, not the counts; head the columns 'bits' and 'count'";
    if (mentions(names_[counts_], {"bit"}) ||
        !all_in(counts_, [](const std::string& cell) { return cell.starts_with('1'); })) {
      throw InputError(cause);
    }
    doubts_.warnings.push_back(cause);
  }

  /// Whether the column is count / total, or that in per cent, to its printed digits.
  [[nodiscard]] bool holds_shares(std::size_t index) const {
    const Cells shares = column(index);
    const Cells counts = column(counts_);
    double total = 0;
    for (const std::string& count : counts) total += parse_cell(count).value_or(0);
    const auto fits = [&](double scale) {
      return std::ranges::equal(shares, counts, [&](std::string share, const std::string& count) {
        std::erase_if(share, [](char c) { return c == '%' || c == ' '; });
        const double error =
            parse_cell(share).value_or(-1) - scale * parse_cell(count).value_or(0) / total;
        return std::abs(error) <= 0.51 * printed_digits(share).last_place + 1e-7 * scale;
      });
    };
    // Without a header, whole numbers may be the thousands of "1,100".
    return (named_ || !all_in(index, [](auto& cell) { return consists_of(cell, kDigits); })) &&
           (fits(1) || fits(100));
  }

  /// A further column says nothing new if it numbers the rows, is constant, or follows from the
  /// counts.
  void check_other_columns() const {
    if (columns_ == 2) return;
    for (std::size_t i = 0; i < columns_; ++i) {
      const bool is_index =
          i == 0 && (names_[0].empty() || mentions(names_[0], {"index", "unnamed"}));
      if (i == keys_ || i == counts_ || is_index || holds_shares(i) || (named_ && is_constant(i)))
        continue;
      const std::string cause =
          fmt::format("line {}: column {} does not follow from the counts", rows_[0].line, i + 1);
      if (!named_ || (is_constant(counts_) && names_shares(names_[i])))
        throw InputError(cause + "; head two columns 'bits' and 'count', or keep only those");
      doubts_.add_grave(fmt::format("{}; {} is not read", cause, excerpt(names_[i])));
    }
    std::set<std::string> seen;
    for (const DelimitedRow& row : rows_) {
      if (seen.insert(row.cells[keys_]).second) continue;
      throw InputError(fmt::format(
          "line {}: the key comes twice, so the rows may be of several circuits; keep two columns "
          "to add them",
          row.line));
    }
  }

  std::vector<DelimitedRow> rows_;
  int width_;
  Doubts& doubts_;
  Cells names_;
  std::size_t columns_ = 2;
  std::size_t keys_ = 0;
  std::size_t counts_ = 1;
  bool named_ = false;
};

}  // namespace

CountsEntries csv_entries(std::string_view text, int width, Doubts& doubts) {
  return CountsSheet(text, width, doubts).entries();
}

}  // namespace tdoped::detail
