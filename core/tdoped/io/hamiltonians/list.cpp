#include <algorithm>
#include <utility>

#include <fmt/format.h>

#include "tdoped/io/hamiltonians/forms.h"
#include "tdoped/io/text/text.h"

namespace tdoped::detail {
namespace {

bool sees_quote(Scanner& text) { return text.sees("'") || text.sees("\""); }

/// What is in the quotes that come next.
std::string_view take_quoted(Scanner& text) {
  const std::string_view rest = text.rest();
  std::size_t end = 1;
  while (end < rest.size() && rest[end] != rest[0]) end += rest[end] == '\\' ? 2 : 1;
  if (end >= rest.size()) text.fail("the quote is not closed");
  return text.advance(end + 1).substr(1, end - 1);
}

/// Passes one value of any kind, up to the comma or the bracket after it.
void skip_json_value(Scanner& text) {
  for (int depth = 0; text.skip_blanks();) {
    const std::string_view next = text.rest().substr(0, 1);
    if (depth == 0 && consists_of(next, ",)]}")) return;
    if (sees_quote(text)) {
      take_quoted(text);
      continue;
    }
    if (consists_of(next, "([{")) ++depth;
    if (consists_of(next, ")]}")) --depth;
    text.advance(1);
  }
}

bool is_key_among(std::string_view key, std::initializer_list<std::string_view> names) {
  return std::ranges::any_of(names, [&](std::string_view name) {
    return key.size() == name.size() && mentions(key, {name});
  });
}

bool names_the_terms(std::string_view key) {
  return is_key_among(key, {"terms", "paulis", "labels", "pauli_terms", "pauli_strings",
                            "hamiltonian", "operator"});
}

/// Whether the dictionary that has just opened holds the terms under a key.
bool wraps_the_terms(Scanner text) {
  while (sees_quote(text)) {
    const std::string_view key = take_quoted(text);
    if (!text.take(":")) return false;
    if (names_the_terms(key) && (text.sees("{") || text.sees("["))) return true;
    skip_json_value(text);
    text.take(",");
  }
  return false;
}

class ListParser {
 public:
  explicit ListParser(TermReader& reader) : reader_(reader), text_(reader.text) {}

  MajoranaSum parse() {
    if (text_.sees("SparsePauliOp") || text_.sees("FermionicOp")) {
      call();
    } else if (text_.sees("(")) {  // The items of a list, printed one by one.
      while (text_.skip_blanks()) {
        item();
        text_.take(",");
      }
    } else {
      collection();
    }
    if (text_.skip_blanks()) text_.fail("more follows the operator");
    if (!unweighted_.empty()) text_.fail("the terms have no coefficients");
    if (empty_term_ && reader_.has_labels())
      empty_term_->fail("a label is empty; the identity has an I for each qubit");
    return std::move(sum_);
  }

 private:
  /// Reads items that commas separate, up to the closing bracket.
  template <class Read>
  void until(std::string_view closing, const Read& read) {
    while (!text_.take(closing)) {
      if (text_.sees("..."))
        text_.fail("NumPy left entries out; print the operator's to_list() instead");
      read();
      if (!text_.take(",") && !text_.sees(closing)) text_.expect(closing, "or ','");
    }
  }

  bool take_key(std::string_view key) {
    if (!text_.take(fmt::format("\"{}\"", key)) && !text_.take(fmt::format("'{}'", key)))
      return false;
    text_.expect(":", "after the key");
    return true;
  }

  void add(Complex factor, const MajoranaSum& term) {
    sum_ += factor * term;
    ++reader_.terms_read;
  }

  void call() {
    text_.advance(name_length(text_.rest()));  // With any .from_list.
    text_.expect("(", "after the name");
    collection();
    text_.take(",");
    until(")", [&] {
      if (text_.take("num_qubits") || text_.take("num_spin_orbitals")) {
        text_.expect("=", "after the keyword");
        if (!text_.take("None")) reader_.builder.mention(reader_.index() - 1);
        return;
      }
      if (text_.take("coeffs")) text_.expect("=", "after the keyword");
      coefficients();
    });
  }

  void coefficients() {
    text_.expect("[", "before the coefficients");
    std::size_t count = 0;
    until("]", [&] {
      if (count == unweighted_.size()) text_.fail("there are more coefficients than labels");
      add(coefficient(), unweighted_[count++]);
    });
    if (count < unweighted_.size()) text_.fail("there are more labels than coefficients");
    unweighted_.clear();
  }

  void collection(int depth = 0) {
    if (!text_.take("{")) {
      list();
      return;
    }
    if (depth < 3 && wraps_the_terms(text_)) {
      terms_beside_metadata(depth);
      return;
    }
    until("}", [&] {
      const MajoranaSum key = term();
      text_.expect(":", "after the term");
      add(coefficient(), key);
    });
  }

  void terms_beside_metadata(int depth) {
    bool has_terms = false;
    until("}", [&] {
      if (!sees_quote(text_)) text_.fail("expected a key in quotes");
      const Scanner place = text_;
      const std::string_view key = take_quoted(text_);
      text_.expect(":", "after the key");
      if (names_the_terms(key) && (text_.sees("{") || text_.sees("["))) {
        if (std::exchange(has_terms, true)) place.fail("this is the second key with terms");
        collection(depth + 1);
      } else if (!unweighted_.empty() && is_key_among(key, {"coeffs", "coefficients"})) {
        coefficients();
      } else if (is_key_among(key, {"num_qubits", "n_qubits", "nqubits", "num_spin_orbitals"})) {
        if (!text_.take("null") && !text_.take("None"))
          reader_.builder.mention(reader_.index() - 1);
      } else {
        metadata(key, place);
      }
    });
  }

  /// Only what plainly describes the operator is passed over in silence.
  void metadata(std::string_view key, const Scanner& place) {
    const std::string_view before = text_.rest();
    skip_json_value(text_);
    const std::string_view value = before.substr(0, before.size() - text_.rest().size());
    const auto may_change_it = [](std::string_view words) {
      return mentions(words, {"const", "offset", "shift", "nuc", "core", "identity", "scale",
                              "factor", "coef", "order", "endian"});
    };
    if (may_change_it(key) || consists_of(key, "IXYZ_^+- 0123456789"))
      place.fail("this key may change the operator; put it into the terms, or remove it");
    if (may_change_it(value) ||
        !is_key_among(key, {"name", "title", "description", "comment", "source", "author", "date",
                            "version", "molecule", "basis", "model", "units"})) {
      reader_.warnings.push_back(
          fmt::format("line {}: the key {} is not read", place.line(), excerpt(key)));
    }
  }

  void list() {
    text_.expect("[", "before the terms");
    until("]", [&] {
      if (sees_quote(text_)) {
        unweighted_.push_back(term());
      } else {
        item();
      }
    });
  }

  /// ('ZZ', 0.5), (0.5, 'ZZ'), ('ZZ', [0, 3], 0.5) or {"label": "ZZ", "coeff": 0.5}.
  void item() {
    const std::size_t kind = std::string_view("([{").find(text_.rest().substr(0, 1));
    if (text_.rest().empty() || kind > 2) text_.fail("expected a term with its coefficient");
    text_.advance(1);
    std::optional<MajoranaSum> found;
    std::optional<Complex> factor;
    until(std::string_view(")]}").substr(kind, 1), [&] {
      if (!factor && (kind == 2 ? take_key("coeff") : found || !sees_quote(text_))) {
        factor = coefficient();
      } else if (!found && (kind < 2 || take_key("label"))) {
        found = term(kind < 2);
      } else {
        text_.fail("expected one term and one coefficient");
      }
    });
    if (!found || !factor) text_.fail("expected one term and one coefficient");
    add(*factor, *found);
  }

  /// JSON has no complex numbers, so they may be {"real": 1, "imag": 0}, or in quotes.
  Complex coefficient() {
    if (!text_.take("{")) return number();
    std::optional<Complex> real;
    std::optional<Complex> imaginary;
    until("}", [&] {
      if (!real && take_key("real")) {
        real = number();
      } else if (!imaginary && take_key("imag")) {
        imaginary = number();
      } else {
        text_.fail("expected 'real' or 'imag', once each");
      }
    });
    return real.value_or(0) + kI * imaginary.value_or(0);
  }

  Complex number() {
    const std::optional<Complex> value = reader_.coefficient();
    if (!value) text_.fail("expected a finite coefficient");
    return *value;
  }

  /// In quotes. A label may be followed by the list of its qubits.
  MajoranaSum term(bool may_list_qubits = false) {
    const std::string_view quote = reader_.take_quote();
    if (quote.empty()) text_.fail("expected a term in quotes");
    const std::string_view inside = text_.rest().substr(0, text_.rest().find(quote));
    if (!inside.empty() && !consists_of(inside, "IXYZ")) {
      const std::optional<MajoranaSum> product = reader_.factors();
      if (!product) text_.fail("expected a Pauli label, or a product of operators");
      text_.expect(quote, "to close the term");
      return *product;
    }
    text_.advance(inside.size());
    text_.expect(quote, "to close the term");
    std::optional<std::vector<Index>> qubits;
    if (Scanner ahead = text_; may_list_qubits && ahead.take(",") && ahead.take("[")) {
      text_ = ahead;
      qubits.emplace();
      until("]", [&] { qubits->push_back(reader_.index()); });
    }
    if (!inside.empty() || qubits) return reader_.paulis(inside, qubits);
    if (!empty_term_) empty_term_ = text_;
    return MajoranaSum(1);
  }

  TermReader& reader_;
  Scanner& text_;
  MajoranaSum sum_;
  std::optional<Scanner> empty_term_;    // After the first.
  std::vector<MajoranaSum> unweighted_;  // Labels whose coefficients come in a list of their own.
};

}  // namespace

bool sees_operator_list(Scanner text) {
  for (const char* start : {"SparsePauliOp(", "SparsePauliOp.", "FermionicOp(", "{"})
    if (text.sees(start)) return true;
  if (text.take("(")) return sees_quote(text);
  return text.take("[") && (sees_quote(text) || text.sees("(") || text.sees("[") || text.sees("{"));
}

MajoranaSum read_operator_list(TermReader& reader) { return ListParser(reader).parse(); }

}  // namespace tdoped::detail
