#include <algorithm>

#include <fmt/format.h>

#include "tdoped/io/arrays/npy.h"
#include "tdoped/io/state_files.h"
#include "tdoped/io/text/delimited.h"
#include "tdoped/io/text/text.h"
#include "tdoped/linalg/normal_form.h"

namespace tdoped {
namespace {

using detail::DelimitedRow;
using detail::parse_cell;

/// Shot noise explains a defect up to this size. A larger one means another kind of matrix.
constexpr double kMostNoise = 0.25;
/// The least threshold of the nullity. A smaller defect changes no result.
constexpr double kNegligible = 1e-9;
/// A coarser resolution is worth a warning.
constexpr double kCoarse = 0.01;

/// A matrix as the file has it.
struct Entries {
  RealMatrix matrix;
  detail::RoundingEvidence evidence;
  detail::Precision precision = detail::Precision::kDouble;
  double imaginary = 0;  ///< The largest imaginary part.
};

/// A title or column names. The square below shows that it is no row, unless it is all numbers.
bool is_heading(const DelimitedRow& row) {
  if (row.cells.size() < 2) return !detail::are_numbers(detail::words_of(row.cells[0]));
  return !parse_cell(row.cells.front()) && !parse_cell(row.cells.back());
}

/// The column numbers that a data frame writes, from 0 or from 1, above `size` rows.
bool is_numbering(const DelimitedRow& row, std::size_t size) {
  const double last = parse_cell(row.cells.back()).value_or(0);
  if (size % 2 != 0 || row.cells.size() < size ||
      std::abs(last + 0.5 - static_cast<double>(size)) != 0.5) {
    return false;
  }
  double expected = last;
  return std::all_of(row.cells.rbegin(), row.cells.rbegin() + static_cast<Index>(size),
                     [&](const std::string& cell) { return parse_cell(cell) == expected--; });
}

/// A further first column holds names or rising whole numbers, in the order of the column names.
void check_labels(const std::vector<DelimitedRow>& rows, std::vector<std::string> names) {
  std::vector<std::string> labels;
  double least = 0;
  for (const DelimitedRow& row : rows) {
    labels.push_back(row.cells[0]);
    const std::optional<double> number = parse_cell(row.cells[0]);
    if (!number) continue;
    if (*number < least || *number != std::floor(*number) ||
        (&row == &rows.back() && *number == 0)) {
      throw InputError(fmt::format(
          "line {}: there is one column more than rows, but {} is no name or row number in order",
          row.line, detail::excerpt(row.cells[0])));
    }
    least = *number;
  }
  if (names.size() == labels.size() + 1) names.erase(names.begin());
  if (names != labels && std::ranges::is_permutation(names, labels)) {
    throw InputError(
        fmt::format("line {}: the rows are not in the order of the columns' names", rows[0].line));
  }
}

Entries entries_from_text(std::string_view text) {
  std::vector<DelimitedRow> rows = detail::parse_delimited(text);
  const auto first = std::find_if_not(rows.begin(), rows.end(), is_heading);
  const std::vector<std::string> names =
      first == rows.begin() ? std::vector<std::string>() : first[-1].cells;
  rows.erase(rows.begin(), first);
  if (rows.size() > 1 && is_numbering(rows[0], rows.size() - 1)) rows.erase(rows.begin());
  if (rows.empty()) throw InputError("there is no row of real numbers");
  const Index size = std::ssize(rows);
  const Index labels = std::ssize(rows[0].cells) == size + 1 && size % 2 == 0 ? 1 : 0;
  for (const DelimitedRow& row : rows) {
    if (std::ssize(row.cells) == size + labels) continue;
    throw InputError(
        fmt::format("line {}: {} entries, but the matrix has {} rows and must be square", row.line,
                    row.cells.size(), size));
  }
  if (labels == 1) check_labels(rows, names);
  Entries entries;
  entries.matrix = RealMatrix::NullaryExpr(size, size, [&](Index i, Index j) {
    const std::string& cell = rows[i].cells[j + labels];
    const std::optional<double> value = parse_cell(cell);
    if (!value) {
      throw InputError(fmt::format("line {}, column {}: {} is not a number", rows[i].line,
                                   j + labels + 1, detail::excerpt(cell)));
    }
    if (!entries.evidence.shows_full_doubles())
      entries.evidence.add(*value, detail::printed_digits(cell));
    return *value;
  });
  return entries;
}

Entries entries_from_array(const detail::NpyArray& array) {
  Entries entries{.matrix = array.real_matrix(), .precision = array.precision()};
  for (const double entry : entries.matrix.reshaped()) {
    if (entries.precision != detail::Precision::kDouble || entries.evidence.shows_full_doubles())
      break;
    entries.evidence.add(entry);
  }
  if (array.is_complex()) entries.imaginary = array.flat().imag().cwiseAbs().maxCoeff();
  return entries;
}

/// Weyl: an error moves no normal eigenvalue by more than its operator norm. Short entries are
/// exact if they make a physical matrix. So is every 0, since a sparse matrix has many.
double resolution_of(const Entries& entries, bool is_physical) {
  detail::Rounding rounding{.precision = entries.precision};
  if (!rounding.any() && !(is_physical && entries.evidence.is_short()))
    rounding = entries.evidence.rounding();
  if (!rounding.any()) return 0;
  const RealMatrix bounds =
      entries.matrix.unaryExpr([&](double entry) { return entry == 0 ? 0 : rounding.of(entry); });
  return detail::norm_bound((bounds + bounds.transpose()) / 2);
}

}  // namespace

CorrelationFile parse_correlation(std::string bytes) {
  const Entries entries = bytes.starts_with("\x93NUMPY")
                              ? entries_from_array(detail::NpyArray(std::move(bytes)))
                              : entries_from_text(detail::decode_text(std::move(bytes)));
  const RealMatrix& matrix = entries.matrix;
  if (matrix.rows() != matrix.cols() || matrix.rows() % 2 != 0) {
    throw InputError(
        fmt::format("a correlation matrix is 2n x 2n, not {} x {}", matrix.rows(), matrix.cols()));
  }
  CorrelationFile file{.correlation = matrix / 2 - matrix.transpose() / 2};
  Index row = 0;
  Index column = 0;
  const double symmetric = (matrix - file.correlation).cwiseAbs().maxCoeff(&row, &column);
  const double largest =
      symmetric <= kMostNoise ? normal_eigenvalues(file.correlation).maxCoeff() : 0;
  file.resolution = resolution_of(entries, largest - 1 <= kNegligible);

  const auto note = [&](double defect, const std::string& what, const char* remedy) {
    if (!(defect <= kMostNoise)) throw InputError("this is no correlation matrix: " + what);
    if (defect > std::clamp(file.resolution, kNegligible, kCoarse))
      file.warnings.push_back(fmt::format("slightly unphysical: {}; {}", what, remedy));
  };
  note(symmetric,
       fmt::format("entry ({}, {}) is {:.3g} from antisymmetric", row, column, symmetric),
       "its antisymmetric part is used");
  note(largest - 1, fmt::format("a normal eigenvalue is {:.10g}, above 1", largest),
       "it counts as 1");
  note(entries.imaginary, fmt::format("an imaginary part is {:.3g}", entries.imaginary),
       "the real part is used");
  if (file.resolution > kCoarse) {
    file.warnings.push_back(fmt::format(
        "its entries have so few digits that a normal eigenvalue within {:.2g} of 1 may be 1",
        file.resolution));
  }
  return file;
}

CorrelationFile read_correlation(const std::filesystem::path& path, const MemoryLimit& limit) {
  std::error_code is_no_file;
  if (const auto size = std::filesystem::file_size(path, is_no_file); !is_no_file)
    limit.require(5 * static_cast<double>(size), path.string() + ": reading it");
  std::string bytes = read_bytes(path, kMaxTextBytes);
  return detail::naming(path, [&] { return parse_correlation(std::move(bytes)); });
}

}  // namespace tdoped
