#include <algorithm>
#include <cmath>
#include <set>

#include <fmt/core.h>

#include "tdoped/io/detail/counts_headings.h"
#include "tdoped/io/detail/rounding.h"
#include "tdoped/io/detail/text.h"
#include "tdoped/io/detail/words.h"

namespace tdoped::detail {
namespace {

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
