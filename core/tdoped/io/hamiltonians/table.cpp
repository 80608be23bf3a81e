#include <algorithm>
#include <cctype>
#include <set>
#include <string>

#include <fmt/format.h>

#include "tdoped/base/errors.h"
#include "tdoped/io/hamiltonians/forms.h"
#include "tdoped/io/text/delimited.h"
#include "tdoped/io/text/text.h"

namespace tdoped::detail {
namespace {

enum class TableColumn { kIndex, kTerm, kReal, kImaginary, kUnknown };

TableColumn column_named(std::string name) {
  for (char& letter : name)
    letter = static_cast<char>(std::tolower(static_cast<unsigned char>(letter)));
  if (name.empty() || name == "id" || name == "index" || name.starts_with("unnamed"))
    return TableColumn::kIndex;
  if (name == "im" || name.ends_with("_im") || mentions(name, {"imag"}))
    return TableColumn::kImaginary;
  if (name == "re" || mentions(name, {"real", "coef", "value"})) return TableColumn::kReal;
  if (mentions(name, {"pauli", "label", "term", "string", "operator"})) return TableColumn::kTerm;
  return TableColumn::kUnknown;
}

/// Empty unless the header names the term, its coefficient, and as many more columns as there are.
std::vector<TableColumn> columns_of(const Scanner& title, const std::vector<std::string>& cells) {
  const std::string_view header = title.rest_of_line();
  std::vector<TableColumn> columns;
  for (const DelimitedRow& row : parse_delimited(header)) {
    for (const std::string& name : row.cells) columns.push_back(column_named(name));
  }
  // Blanks cannot show an index that has no name, but a row such as `0 IZ 0.5` does.
  if (cells.size() > 2 && columns.size() + 1 == cells.size() && columns[0] == TableColumn::kTerm &&
      consists_of(cells[0], kDigits) && consists_of(cells[1], "IXYZ")) {
    columns.insert(columns.begin(), TableColumn::kIndex);
  }
  const auto count = [&](TableColumn column) { return std::ranges::count(columns, column); };
  if (columns.size() < 3 || count(TableColumn::kTerm) != 1 || count(TableColumn::kReal) != 1)
    return {};
  const bool has_separators = header.find_first_of(",;|") != std::string_view::npos;
  if (!has_separators && columns.size() != cells.size()) return {};  // It is a title.
  if (count(TableColumn::kImaginary) <= 1 && count(TableColumn::kIndex) <= 1 &&
      count(TableColumn::kUnknown) == 0) {
    return columns;
  }
  if (columns.size() == cells.size() && has_separators)
    title.fail("a table has only columns for the term, its coefficient, and an index");
  return {};
}

MajoranaSum term_in_cell(TermReader& reader, bool has_index) {
  if (has_index && reader.text.rest().size() == 1 && consists_of(reader.text.rest(), "XYZ"))
    reader.text.fail("the index may be a qubit or a row; write the term as Z0, or as a label");
  if (reader.text.take("[")) return reader.bracket();
  std::optional<MajoranaSum> term = reader.factors();
  if (!term) term = reader.label();
  if (!term) reader.text.fail("expected a Pauli label, or a product of operators");
  return std::move(*term);
}

Complex number_in_cell(TermReader& reader, bool must_be_real) {
  const Scanner start = reader.text;
  if (start.rest().starts_with('(') && consists_of(start.rest(), "(0123456789.)"))
    start.fail("a spreadsheet means a negative number by this; write it without parentheses");
  const std::optional<Complex> value = reader.coefficient();
  if (!value) start.fail("expected a finite coefficient");
  if (reader.text.sees(",")) start.fail("a coefficient takes a decimal point, not a comma");
  if (must_be_real && value->imag() != 0) start.fail("expected a real number");
  return *value;
}

}  // namespace

std::optional<MajoranaSum> read_operator_table(TermReader& reader, const Scanner& title) {
  Scanner start = title;
  start.take_line();
  start.skip_blanks();
  const std::vector<DelimitedRow> first = parse_delimited(start.rest_of_line());
  if (first.empty()) return std::nullopt;
  const std::vector<TableColumn> columns = columns_of(title, first[0].cells);
  if (columns.empty()) return std::nullopt;
  const bool in_parts = std::ranges::count(columns, TableColumn::kImaginary) > 0;
  const bool has_index = std::ranges::count(columns, TableColumn::kIndex) > 0;

  MajoranaSum sum;
  std::set<std::string> indices;
  for (const DelimitedRow& row : parse_delimited(start.rest())) {
    const int line = start.line() + row.line - 1;
    if (row.cells.size() != columns.size()) {
      throw InputError(fmt::format("line {}: there are {} cells, and the header of line {} has {}",
                                   line, row.cells.size(), title.line(), columns.size()));
    }
    MajoranaSum term;
    Complex factor = 0;
    for (std::size_t k = 0; k < columns.size(); ++k) {
      reader.text = Scanner(row.cells[k], line);
      if (columns[k] == TableColumn::kIndex) {
        if (!consists_of(row.cells[k], kDigits) || !indices.insert(row.cells[k]).second)
          reader.text.fail("expected a whole number that no other row has, as the index");
        continue;
      }
      if (columns[k] == TableColumn::kTerm) {
        term = term_in_cell(reader, has_index);
      } else {
        factor += (columns[k] == TableColumn::kReal ? 1.0 : kI) * number_in_cell(reader, in_parts);
      }
      if (reader.text.skip_blanks()) reader.text.fail("expected the end of the cell");
    }
    sum += factor * term;
    ++reader.terms_read;
  }
  reader.text = start;
  reader.coefficients_come_last = true;
  return sum;
}

}  // namespace tdoped::detail
