// sum     = term, and more after '+', '-' or a line end
// term    = [coefficient] product | product coefficient | coefficient | pair [factors]
// product = operand, and more after '@' or '*'
// operand = bracket | tuple | label | factors | '(' sum ')'
#include <fmt/format.h>

#include "tdoped/io/hamiltonians/forms.h"
#include "tdoped/io/text/text.h"

namespace tdoped::detail {
namespace {

constexpr int kMostSumDepth = 50;

/// A file keeps to one way of writing its terms, so that no stray line passes for one.
template <class Way>
class Habit {
 public:
  void note(Way way, const Scanner& place) {
    if (line_ == 0) {
      way_ = way;
      line_ = place.line();
    }
    if (way != way_)
      place.fail(fmt::format("the term is not written as that of line {} is", line_));
  }
  [[nodiscard]] bool is(Way way) const { return line_ > 0 && way_ == way; }

 private:
  Way way_{};
  int line_ = 0;
};

class SumParser {
 public:
  explicit SumParser(TermReader& reader) : reader_(reader), text_(reader.text) {}

  MajoranaSum parse(std::optional<Index> count) {
    MajoranaSum result = sum(0);
    if (text_.skip_blanks()) text_.fail("this parenthesis was not opened");
    if (constant_ && notation_.is(Notation::kOpenFermion))
      constant_->fail("expected '[' or '(' after the coefficient");
    if (lone_pair_ && !has_factors_after_pair_)
      lone_pair_->fail("expected a finite coefficient and its term");
    reader_.coefficients_come_last = place_.is(Place::kLast) || place_.is(Place::kBelow);
    if (count && *count != reader_.terms_read)
      text_.fail(fmt::format("{} terms are announced, and {} follow", *count, reader_.terms_read));
    return result;
  }

 private:
  enum class Notation { kOpenFermion, kLabels, kFactors };
  /// Of a coefficient. A pair is XACC's `(1, 0)`, which comes first.
  enum class Place { kFirst, kLast, kBelow, kPair };

  Scanner here() {
    text_.skip_blanks();
    return text_;
  }

  bool sees_end() { return !text_.skip_blanks() || text_.sees(")"); }
  bool sees_sign() { return (text_.sees("+") || text_.sees("-")) && !reader_.sees_ladder_sign(); }
  bool sees_sign_before(std::string_view characters) {
    return sees_sign() && consists_of(text_.rest().substr(1, 1), characters);
  }
  /// A sign that is set apart belongs to no number.
  bool sees_operation() { return sees_sign_before(" \t\n"); }

  /// A bracket, or a parenthesis that holds only indices.
  bool sees_openfermion() {
    Scanner ahead = here();
    if (!ahead.take("(")) return ahead.sees("[");
    if (ahead.sees("np.int") || ahead.sees("np.uint")) return true;
    while (ahead.skip_blanks() && consists_of(ahead.rest().substr(0, 1), "0123456789,"))
      ahead.advance(1);
    return !ahead.skip_blanks() || ahead.sees(")");
  }

  bool take_separator() {
    return text_.line_goes_on() && consists_of(text_.rest().substr(0, 1), ",;|:*") &&
           !text_.advance(1).empty();
  }

  /// The empty cells that end the rows of a table.
  void skip_empty_cells() {
    while ((text_.sees(",") || text_.sees(";")) && consists_of(text_.rest_of_line(), ",; \t"))
      text_.take_line();
  }

  /// `+`, `-` or `+ -`, but not the sign that touches a number, as in -1+2j.
  double take_signs() {
    if (sees_sign() && !sees_sign_before("0123456789.")) text_.take("+");
    return sees_sign() && !sees_sign_before("0123456789.") && text_.take("-") ? -1 : 1;
  }

  MajoranaSum sum(int depth) {
    if (depth > kMostSumDepth)
      throw LimitError(fmt::format("parentheses are nested at most {} deep", kMostSumDepth));
    MajoranaSum result;
    for (bool first = true;; first = false) {
      const bool set_apart = first || sees_operation();
      const double sign = take_signs();
      const Scanner start = here();
      const auto [value, is_lone_number] = term(depth);
      result += sign * value;
      skip_empty_cells();
      // A lone number may as well be a count or a stray column, unless the sum plainly holds it.
      if (is_lone_number && (!set_apart || (sees_end() ? first : !sees_operation())))
        start.fail("expected a term after the coefficient; a constant takes the identity, [] or I");
      if (is_lone_number && !constant_) constant_ = start;
      if (text_.line_goes_on() && !sees_end() && !sees_sign())
        text_.fail("expected '+' between terms");
      reader_.terms_read += depth == 0 ? 1 : 0;
      if (sees_end()) return result;
    }
  }

  std::optional<Complex> coefficient() {
    const std::string_view before = here().rest();
    const std::optional<Complex> value = reader_.coefficient();
    const std::string_view rest = text_.rest();
    if (value && rest.starts_with(',') && consists_of(rest.substr(1, 1), kDigits) &&
        consists_of(before.substr(0, before.size() - rest.size()), "+-0123456789")) {
      text_.fail("a coefficient takes a decimal point, not a comma");
    }
    return value;
  }

  /// The term, and whether it is a lone number.
  std::pair<MajoranaSum, bool> term(int depth) {
    const Scanner start = here();
    if (const std::optional<Complex> factor =
            depth == 0 ? reader_.pair_coefficient() : std::nullopt)
      return {*factor * after_pair(start), false};
    if (const std::optional<Complex> factor = coefficient()) {
      const bool has_term = take_separator() || sees_openfermion() ||
                            (text_.line_goes_on() && !sees_end() && !sees_sign());
      if (!has_term) return {MajoranaSum(*factor), true};
      if (depth == 0) place_.note(Place::kFirst, start);
      return {*factor * product(depth, true), false};
    }
    const MajoranaSum value = product(depth, false);
    std::optional<Complex> factor = depth == 0 ? last_coefficient() : std::nullopt;
    Place place = factor ? Place::kLast : Place::kFirst;
    if (!factor && depth == 0 && notation_.is(Notation::kLabels) && !text_.line_goes_on()) {
      factor = coefficient_below();
      place = Place::kBelow;
    }
    if (!factor && notation_.is(Notation::kLabels)) start.fail("a Pauli label needs a coefficient");
    if (depth == 0) place_.note(place, start);
    return {factor.value_or(1) * value, false};
  }

  /// A pair could be two Majoranas, or have a decimal comma, in any other notation than XACC's.
  MajoranaSum after_pair(const Scanner& start) {
    place_.note(Place::kPair, start);
    notation_.note(Notation::kFactors, start);
    if (!text_.line_goes_on() || sees_sign()) {
      if (!lone_pair_) lone_pair_ = start;
      return MajoranaSum(1);
    }
    std::optional<MajoranaSum> word = reader_.factors(true);
    if (!word && name_length(text_.rest()) == 1 && text_.take("I")) word = MajoranaSum(1);
    if (!word) start.fail("expected factors such as X0 Z1 or 2^ 0 after a pair of numbers");
    has_factors_after_pair_ = true;
    return std::move(*word);
  }

  void refuse_spreadsheet_negative() {
    if (text_.sees("(") && consists_of(trimmed(text_.rest_of_line()), "(0123456789.),;"))
      text_.fail("a spreadsheet means a negative number by this; write it without parentheses");
  }

  /// Alone in the line under its label.
  std::optional<Complex> coefficient_below() {
    refuse_spreadsheet_negative();
    const std::optional<Complex> factor = coefficient();
    return text_.line_goes_on() ? std::nullopt : factor;
  }

  /// As in `ZZ -0.5` or `Z0 Z1, 0.5`, where it ends the line.
  std::optional<Complex> last_coefficient() {
    const Scanner start = text_;
    const bool is_due = take_separator() || notation_.is(Notation::kLabels);
    if (text_.line_goes_on() && (is_due || !sees_operation())) {
      refuse_spreadsheet_negative();
      const std::optional<Complex> factor = coefficient();
      skip_empty_cells();
      if (factor && !text_.line_goes_on()) return factor;
      if (factor && is_due) text_.fail("expected the end of the line after the coefficient");
    }
    text_ = start;
    return std::nullopt;
  }

  MajoranaSum product(int depth, bool has_coefficient) {
    MajoranaSum result = operand(depth, has_coefficient);
    for (Scanner last = text_; notation_.is(Notation::kFactors); last = text_) {
      if (!text_.take("@") && (!text_.take_in_line("*") || reader_.coefficient())) {
        text_ = last;
        break;
      }
      result = reader_.builder.product(result, operand(depth, false));
    }
    return result;
  }

  MajoranaSum operand(int depth, bool has_coefficient) {
    const Scanner start = here();
    if (start.rest().starts_with('[') || (has_coefficient && sees_openfermion())) {
      notation_.note(Notation::kOpenFermion, start);
      return text_.take("[") ? reader_.bracket() : reader_.tuple();
    }
    if (text_.take("(")) {
      MajoranaSum inner = sum(depth + 1);
      text_.expect(")", fmt::format("to close the '(' of line {}", start.line()));
      return inner;
    }
    const std::string_view quote = reader_.take_quote();
    std::optional<MajoranaSum> word = reader_.factors();
    if (word) {
      notation_.note(Notation::kFactors, start);
    } else if (name_length(here().rest()) == 1 && text_.take("I")) {  // In either notation.
      word = MajoranaSum(1);
    } else if (word = reader_.label(); word) {
      notation_.note(Notation::kLabels, start);
    } else {
      start.fail(has_coefficient ? "expected a term after the coefficient"
                                 : "expected a finite coefficient and its term");
    }
    if (!quote.empty()) text_.expect(quote, "to close the term");
    return std::move(*word);
  }

  TermReader& reader_;
  Scanner& text_;
  Habit<Notation> notation_;
  Habit<Place> place_;
  std::optional<Scanner> lone_pair_;
  bool has_factors_after_pair_ = false;
  std::optional<Scanner> constant_;  // The first lone number.
};

}  // namespace

MajoranaSum read_operator_sum(TermReader& reader, std::optional<Index> count) {
  return SumParser(reader).parse(count);
}

}  // namespace tdoped::detail
