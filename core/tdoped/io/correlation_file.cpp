#include <algorithm>

#include <fmt/core.h>

#include "tdoped/io/detail/delimited.h"
#include "tdoped/io/detail/npy.h"
#include "tdoped/io/detail/text.h"
#include "tdoped/io/state_files.h"
#include "tdoped/linalg/normal_form.h"

namespace tdoped {
namespace {

using detail::DelimitedRow;
using detail::parse_cell;

/// Shot noise explains a defect up to this size. A larger one means another kind of matrix.
constexpr double kMostNoise = 0.25;

/// A title or column names.
bool is_heading(const DelimitedRow& row) {
  return row.cells.size() < 2 || (!parse_cell(row.cells.front()) && !parse_cell(row.cells.back()));
}

/// The column numbers that a data frame writes, from 0 or from 1, above `size` rows.
bool is_numbering(const DelimitedRow& row, std::size_t size) {
  const double last = parse_cell(row.cells.back()).value_or(0);
  return size % 2 == 0 && std::abs(last + 0.5 - static_cast<double>(size)) == 0.5 &&
         parse_cell(row.cells.rbegin()[1]) == last - 1;
}

RealMatrix matrix_from_text(std::string_view text) {
  std::vector<DelimitedRow> rows = detail::parse_delimited(text);
  rows.erase(rows.begin(), std::find_if_not(rows.begin(), rows.end(), is_heading));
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
  return RealMatrix::NullaryExpr(size, size, [&](Index i, Index j) {
    const std::string& cell = rows[i].cells[j + labels];
    if (const std::optional<double> value = parse_cell(cell)) return *value;
    throw InputError(fmt::format("line {}, column {}: {} is not a number", rows[i].line,
                                 j + labels + 1, detail::excerpt(cell)));
  });
}

}  // namespace

CorrelationFile parse_correlation(std::string bytes) {
  const RealMatrix matrix = bytes.starts_with("\x93NUMPY")
                                ? detail::NpyArray(std::move(bytes)).real_matrix()
                                : matrix_from_text(detail::decode_text(std::move(bytes)));
  if (matrix.rows() != matrix.cols() || matrix.rows() % 2 != 0) {
    throw InputError(
        fmt::format("a correlation matrix is 2n x 2n, not {} x {}", matrix.rows(), matrix.cols()));
  }
  CorrelationFile file{.correlation = matrix / 2 - matrix.transpose() / 2};
  const auto note = [&](double defect, const std::string& what, const char* remedy) {
    if (!(defect <= kMostNoise)) throw InputError("this is no correlation matrix: " + what);
    if (defect > 1e-6)
      file.warnings.push_back(fmt::format("slightly unphysical: {}; {}", what, remedy));
  };
  Index row = 0;
  Index column = 0;
  const double symmetric = (matrix - file.correlation).cwiseAbs().maxCoeff(&row, &column);
  note(symmetric,
       fmt::format("entry ({}, {}) is {:.3g} from antisymmetric", row, column, symmetric),
       "its antisymmetric part is used");
  const double largest = normal_eigenvalues(file.correlation).maxCoeff();
  note(largest - 1, fmt::format("a normal eigenvalue is {:.7g}, above 1", largest),
       "it counts as 1");
  return file;
}

CorrelationFile read_correlation(const std::filesystem::path& path, const MemoryLimit& limit) {
  std::string bytes = read_bytes(path, std::min(kMaxTextBytes, limit.bytes() / 5));
  return detail::naming(path, [&] { return parse_correlation(std::move(bytes)); });
}

}  // namespace tdoped
