#include "tdoped/io/hamiltonians/term_reader.h"

#include <algorithm>
#include <array>
#include <charconv>
#include <cmath>
#include <limits>

#include <fmt/format.h>

#include "tdoped/io/text/text.h"

namespace tdoped::detail {
namespace {

/// NumPy prints its numbers as np.int64(0) or np.float64(0.5). Leaves the parenthesis.
bool skip_numpy_type(Scanner& text, std::initializer_list<std::string_view> types) {
  if (std::ranges::none_of(types, [&](auto type) { return text.sees(type); })) return false;
  text.advance(name_length(text.rest()));
  if (!text.rest().starts_with('(')) text.fail("expected '(' after the NumPy type");
  return true;
}

/// PennyLane's operators, which take their wires in parentheses.
constexpr std::array<std::pair<std::string_view, char>, 10> kWiredOperators{{{"I(", 'I'},
                                                                             {"X(", 'X'},
                                                                             {"Y(", 'Y'},
                                                                             {"Z(", 'Z'},
                                                                             {"Identity(", 'I'},
                                                                             {"PauliX(", 'X'},
                                                                             {"PauliY(", 'Y'},
                                                                             {"PauliZ(", 'Z'},
                                                                             {"a⁺(", '+'},
                                                                             {"a(", '-'}}};

}  // namespace

std::optional<Complex> TermReader::number(bool imaginary_only) {
  Scanner ahead = text;
  const double sign = ahead.take("-") ? -1 : 1;
  if (sign > 0) ahead.take("+");
  if (!ahead.skip_blanks() || !consists_of(ahead.rest().substr(0, 1), "0123456789.-"))
    return std::nullopt;
  double value = 0;
  const auto [end, error] = std::from_chars(ahead.rest().begin(), ahead.rest().end(), value);
  if (end == ahead.rest().begin()) return std::nullopt;
  if (!std::isfinite(value)) text.fail("expected a finite coefficient");
  const std::string_view digits = ahead.advance(end - ahead.rest().begin());
  if (error != std::errc()) value = parse_any_size(digits).value_or(0);
  if (std::abs(value) > kLargestCoefficient) {
    text = ahead;  // The caller names the line.
    throw LimitError("a coefficient is at most 1e100");
  }
  const Scanner after_digits = ahead;
  const bool imaginary = ahead.take_in_line("j");
  if (imaginary_only && !imaginary) return std::nullopt;
  text = imaginary ? ahead : after_digits;
  return imaginary ? Complex(0, sign * value) : sign * value;
}

std::string_view TermReader::take_quote() {
  return text.sees("\"") || text.sees("'") ? text.advance(1) : "";
}

std::optional<Complex> TermReader::coefficient() {
  const Scanner start = text;
  const std::string_view quote = take_quote();
  skip_numpy_type(text, {"np.float", "np.complex", "np.int"});
  const bool enclosed = text.take("(");
  std::optional<Complex> value = number(false);
  if (Scanner ahead = text; value && (enclosed || (ahead.line_goes_on() && value->imag() == 0)) &&
                            (ahead.sees("+") || ahead.sees("-"))) {
    *value += number(!enclosed).value_or(0);
  }
  if (value && (!enclosed || text.take(")")) && (quote.empty() || text.take(quote))) return value;
  text = start;
  return std::nullopt;
}

std::optional<Complex> TermReader::pair_coefficient() {
  const Scanner start = text;
  const std::optional<Complex> real = text.take("(") ? number(false) : std::nullopt;
  const std::optional<Complex> imaginary = real && text.take(",") ? number(false) : std::nullopt;
  if (real && imaginary && real->imag() == 0 && imaginary->imag() == 0 && text.take(")"))
    return Complex(real->real(), imaginary->real());
  text = start;
  return std::nullopt;
}

Index TermReader::index() {
  const bool wrapped = skip_numpy_type(text, {"np.int", "np.uint"}) && text.take("(");
  const std::string_view digits = text.advance(text.rest().find_first_not_of(kDigits));
  if (digits.empty()) text.fail("expected an index, a whole number from 0, or the end of the term");
  Index value = 0;
  if (std::from_chars(digits.begin(), digits.end(), value).ec != std::errc())
    value = std::numeric_limits<int>::max();  // The builder refuses it.
  if (wrapped) text.expect(")", "after the index");
  return value;
}

MajoranaSum TermReader::product(const std::vector<TermFactor>& factors) {
  try {
    return builder.product(factors);
  } catch (const InputError& error) {
    text.fail(error.what());
  }
}

TermFactor TermReader::indexed_ladder() {
  const Index mode = index();
  return {text.take("^") ? '+' : '-', mode};
}

MajoranaSum TermReader::bracket() {
  std::vector<TermFactor> found;
  while (!text.take("]")) {
    if (consists_of(text.rest().substr(0, 1), "IXYZ")) {
      const char letter = text.advance(1)[0];
      found.push_back({letter, index()});
    } else {
      found.push_back(indexed_ladder());
    }
  }
  return product(found);
}

MajoranaSum TermReader::tuple() {
  text.expect("(", "before the Majoranas");
  std::vector<Index> indices;
  while (!text.take(")")) {
    indices.push_back(index());
    text.take(",");
  }
  return builder.majorana_product(indices);
}

MajoranaSum TermReader::paulis(std::string_view letters,
                               const std::optional<std::vector<Index>>& qubits) {
  if (qubits && qubits->size() != letters.size()) text.fail("each letter needs one qubit");
  if (!qubits) {
    if (label_length_ == 0) {
      label_length_ = letters.size();
      label_line_ = text.line();
    }
    if (letters.size() != label_length_) {
      throw InputError(
          fmt::format("line {}: the label {} has {} letters, and that of line {} has {}",
                      text.line(), excerpt(letters), letters.size(), label_line_, label_length_));
    }
  }
  std::vector<TermFactor> found;
  found.reserve(letters.size());
  for (Index k = 0; k < std::ssize(letters); ++k)
    found.push_back({letters[k], qubits ? (*qubits)[k] : std::ssize(letters) - 1 - k});
  return product(found);
}

std::optional<MajoranaSum> TermReader::label() {
  text.skip_blanks();
  const std::string_view rest = text.rest();
  const std::string_view letters = rest.substr(0, rest.find_first_not_of("IXYZ"));
  if (letters.empty() || name_length(rest) > letters.size() ||
      rest.substr(letters.size()).starts_with('(')) {
    return std::nullopt;
  }
  return paulis(text.advance(letters.size()), std::nullopt);
}

void TermReader::check_title(const Scanner& title) const {
  const std::string_view line = title.rest_of_line();
  const std::vector<std::string_view> words = words_of(line);
  const bool ends_in_value =
      !words.empty() && parse_number(words.back()) && line.find('=') == std::string_view::npos;
  const bool has_label = std::ranges::any_of(words, [&](std::string_view word) {
    return word.size() == label_length_ && consists_of(word, "IXYZ");
  });
  if (has_label || (coefficients_come_last && ends_in_value))
    title.fail("expected a term and a finite coefficient, or a '#' before a title");
}

// The identity may have any number of wires.
void TermReader::wires(char letter, std::vector<TermFactor>& factors) {
  text.take("wires=");
  const bool listed = text.take("[");
  while (!text.sees(listed ? "]" : ")")) {
    factors.push_back({letter, index()});
    if (letter != 'I' || !text.take(",")) break;
  }
  if (listed) text.expect("]", "after the wire");
  text.expect(")", "after the wire");
}

bool TermReader::named_factor(std::vector<TermFactor>& factors) {
  for (const auto& [name, letter] : kWiredOperators) {
    if (!text.take(name)) continue;
    if (letter != 'I' && (text.sees(")") || text.sees("[]"))) text.fail("expected a wire");
    wires(letter, factors);
    return true;
  }
  const std::string_view rest = text.rest();
  const std::size_t length = rest.size() > 1 && rest[1] == '_' ? 2 : 1;
  if (rest.size() <= length || !consists_of(rest.substr(0, 1), length == 2 ? "IXYZ+-" : "IXYZ") ||
      !consists_of(rest.substr(length, 1), kDigits)) {
    return false;
  }
  const char letter = text.advance(length)[0];
  factors.push_back({letter, index()});
  return true;
}

std::optional<MajoranaSum> TermReader::factors(bool is_due) {
  std::vector<TermFactor> found;
  if (named_factor(found)) {
    for (Scanner last = text;; last = text) {
      const bool joined = text.take("@") || text.take_in_line("*");
      if (!(joined || text.line_goes_on()) || !named_factor(found)) {
        text = last;
        return product(found);
      }
    }
  }
  const std::string_view run =
      text.rest().substr(0, text.rest().find_first_not_of("0123456789^ \t"));
  if (is_due ? trimmed(run).empty() : run.find('^') == std::string_view::npos) return std::nullopt;
  const std::size_t left = text.rest().size() - trimmed(run).size();
  while (text.rest().size() > left) found.push_back(indexed_ladder());
  return product(found);
}

}  // namespace tdoped::detail
