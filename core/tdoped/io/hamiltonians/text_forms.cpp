#include <algorithm>

#include <fmt/format.h>

#include "tdoped/io/hamiltonians/forms.h"
#include "tdoped/io/text/text.h"

namespace tdoped::detail {
namespace {

/// What stands above the terms: titles, the kind of operator, and a name such as "H =".
class OperatorHeadings {
 public:
  explicit OperatorHeadings(TermReader& reader) : reader_(reader), text_(reader.text) {
    int title_line = 0;
    while (text_.skip_blanks()) {
      const std::string_view line = text_.rest_of_line();
      if (line[0] == '+' && !reader_.sees_ladder_sign() && title_line > 0)
        text_.fail(fmt::format("the sum goes on from line {}, which is no term", title_line));
      const bool is_data = starts_like_term(line) || sees_operator_list(text_);
      if ((is_data && !is_parameter_line(line)) || take_name(line)) return;
      if (take_kind(line)) {
        title_line = 0;
      } else if (may_hold_term(line)) {
        return;
      } else {
        title_line = text_.line();
        titles_.push_back(text_);
        text_.take_line();
      }
    }
  }

  /// The number of terms, if it is announced.
  [[nodiscard]] std::optional<Index> count() const { return count_; }
  [[nodiscard]] const std::vector<Scanner>& titles() const { return titles_; }

 private:
  /// A printed dictionary such as {'U': 4} is a title if the operator comes below it.
  [[nodiscard]] bool is_parameter_line(std::string_view line) const {
    Scanner below = text_;
    below.take_line();
    return line.starts_with('{') && trimmed(line).ends_with('}') && below.skip_blanks();
  }

  /// "H =", if it stands alone or has a term after it.
  bool take_name(std::string_view line) {
    const std::size_t name = name_length(line);
    const std::string_view after = trimmed(line.substr(name));
    if (name == 0 || !after.starts_with('=')) return false;
    if (after != "=" && after.find_first_of("([{") == std::string_view::npos &&
        !(may_hold_term(line) && may_hold_term(after.substr(1)))) {
      return false;
    }
    text_.advance(line.find('=') + 1);
    return true;
  }

  /// Spins and bosons are printed as qubits and fermions are, so their headings are no titles.
  bool take_kind(std::string_view line) {
    for (const char* kind : {"QubitOperator:", "FermionOperator:", "MajoranaOperator:"})
      if (text_.take(kind)) return true;
    if (line.find("Operator:") != std::string_view::npos || line.starts_with("Spin Operator") ||
        line.starts_with("Bosonic Operator") || line.starts_with("Vibrational Operator")) {
      text_.fail("only qubit, fermion and Majorana operators are read");
    }
    if (!text_.take("number spin orbitals=")) return false;
    if (!text_.take("None")) reader_.builder.mention(reader_.index() - 1);
    text_.expect(", number terms=", "after the spin orbitals");
    count_ = reader_.index();
    return true;
  }

  TermReader& reader_;
  Scanner& text_;
  std::optional<Index> count_;
  std::vector<Scanner> titles_;
};

MajoranaSum read_operator(TermReader& reader) {
  const OperatorHeadings headings(reader);
  if (!reader.text.skip_blanks()) throw InputError("there is no term in it");
  if (trimmed(reader.text.rest()) == "0")
    return {};  // The zero operator, as OpenFermion prints it.
  std::optional<MajoranaSum> sum;
  if (sees_operator_list(reader.text)) sum = read_operator_list(reader);
  for (const Scanner& title : headings.titles()) {
    if (!sum) sum = read_operator_table(reader, title);
  }
  if (!sum) sum = read_operator_sum(reader, headings.count());
  for (const Scanner& title : headings.titles()) reader.check_title(title);
  return std::move(*sum);
}

constexpr std::size_t kNowhere = std::string_view::npos;

bool is_coefficient(std::string_view word) {
  return parse_number(word.substr(0, word.size() - (word.ends_with('j') ? 1 : 0))).has_value();
}

/// X0, Z_1 or X0Y1, a ladder operator such as 2^ or +_2, or a complex or NumPy number.
bool is_part_of_term(std::string_view word) {
  const bool has_digit = word.find_first_of(kDigits) != kNowhere;
  return has_digit &&
         ((word.find_first_of("XYZ") != kNowhere && consists_of(word, "IXYZ_.+-0123456789")) ||
          word.ends_with('^') || word.starts_with("+_") || word.starts_with("-_") ||
          word.starts_with("np.") || (word.ends_with('j') && consists_of(word, "0123456789.+-ej")));
}

/// A parenthesis that holds indices or nothing, or that stays open.
bool has_index_list(std::string_view line) {
  for (std::size_t open = line.find('('); open != kNowhere;) {
    const std::size_t next = line.find_first_of("()", open + 1);
    if (next == kNowhere) return true;
    const std::string_view inside = line.substr(open + 1, next - open - 1);
    if (inside.empty() || consists_of(inside, "0123456789, \t")) return true;
    open = line.find('(', next);
  }
  return false;
}

}  // namespace

HamiltonianFile parse_operator_text(std::string_view text, int modes) {
  TermReader reader(text);
  MajoranaSum sum;
  try {
    sum = read_operator(reader);
  } catch (const LimitError& error) {
    throw LimitError(fmt::format("line {}: {}", reader.text.last_line(), error.what()));
  } catch (const InputError& error) {
    if (reader.terms_read > 0) throw;
    throw InputError(fmt::format("{}. {} A title that looks like a term needs a '#'.", error.what(),
                                 kHamiltonianForms));
  }
  return {.hamiltonian = reader.builder.hamiltonian(sum, modes), .warnings = reader.warnings};
}

bool starts_like_term(std::string_view line) {
  return consists_of(line.substr(0, 1), "0123456789+-.([{#") || line.starts_with("np.");
}

bool may_hold_term(std::string_view line) {
  line = trimmed(line);
  if (line.find_first_of("[]") != kNowhere || has_index_list(line)) return true;
  // A rule such as "=====" is decoration.
  if (consists_of(line, "=*_~")) return false;
  const std::vector<std::string_view> words = words_of(line);
  if (line.ends_with('+') || line.ends_with('\\') || line.ends_with(" -") || line.ends_with(" *") ||
      std::ranges::any_of(words, is_part_of_term)) {
    return true;
  }
  const auto is_label = [](std::string_view word) { return consists_of(word, "IXYZ*+-"); };
  for (std::size_t i = 1; i < words.size(); ++i) {
    // A number beside a Pauli label or a sign.
    if ((is_coefficient(words[i - 1]) && is_label(words[i]) && words[i] != "-") ||
        (is_label(words[i - 1]) && is_coefficient(words[i]) && i == 1)) {
      return true;
    }
  }
  const bool is_constant =
      words.size() == 2 && is_coefficient(words[1]) &&
      (line.find_first_of("=:") != kNowhere || !consists_of(words[1], kDigits));
  const bool has_product = line.find('*') != kNowhere && line.find_first_of(kDigits) != kNowhere &&
                           !line.starts_with('*');
  return is_constant || has_product || (!words.empty() && std::ranges::all_of(words, is_label));
}

}  // namespace tdoped::detail
