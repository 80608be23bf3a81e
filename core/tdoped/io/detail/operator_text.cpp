#include "tdoped/io/detail/operator_text.h"

#include <algorithm>
#include <charconv>

#include <fmt/core.h>

#include "tdoped/base/limits.h"
#include "tdoped/io/detail/hamiltonian_title.h"
#include "tdoped/io/detail/text.h"
#include "tdoped/io/detail/words.h"

namespace tdoped {
namespace {

/// A term of f ladder operators is 2^f Majorana strings, and a lone X_k is one of 2k + 1 factors.
constexpr int kMostLadderFactors = 12;
constexpr double kBaseWork = 2e7;
constexpr double kWorkPerByte = 100;

class OperatorParser {
 public:
  explicit OperatorParser(std::string_view text)
      : rest_(text), work_left_(kBaseWork + kWorkPerByte * static_cast<double>(text.size())) {}

  Hamiltonian parse(int modes) {
    skip_headings();
    if (skip_blanks(); rest_.empty()) throw InputError("there is no term in it");
    if (detail::trimmed(rest_) == "0") rest_ = {};  // The zero operator, as OpenFermion prints it.
    for (bool first = true; skip_blanks(), !rest_.empty(); first = false) {
      const bool joined = take('+') || rest_.starts_with('-');
      if (!first && !joined && line_ == line_of_last_term_) fail("expected '+' between terms");
      const Complex factor = coefficient();
      sum_ += factor * (take('[') ? bracketed_factors() : majorana_factors());
      line_of_last_term_ = line_;
    }
    return {sum_, modes == 0 ? std::max(1, modes_) : modes};
  }

 private:
  [[noreturn]] void fail(std::string_view cause) const {
    throw InputError(fmt::format("line {}: {}, at {}", line_, cause,
                                 rest_.empty() ? "the end" : detail::excerpt(rest_)));
  }

  void skip_line() { rest_.remove_prefix(std::min(rest_.size(), rest_.find('\n'))); }

  void skip_blanks() {
    while (!rest_.empty()) {
      if (rest_.starts_with("//") ||
          ((rest_[0] == '#' || rest_[0] == '`') && detail::is_remark(rest_))) {
        skip_line();
      } else if (rest_[0] == ' ' || rest_[0] == '\t' || rest_[0] == '\n') {
        line_ += rest_[0] == '\n' ? 1 : 0;
        rest_.remove_prefix(1);
      } else {
        return;
      }
    }
  }

  /// Titles, "QubitOperator:" or "FermionOperator:", and a name such as "H =" before the terms.
  void skip_headings() {
    int title_line = 0;
    while (skip_blanks(), !rest_.empty()) {
      const std::string_view line = rest_.substr(0, rest_.find('\n'));
      if (line[0] == '+' && title_line > 0)
        fail(fmt::format("the sum goes on from line {}, which is no term", title_line));
      if (std::string_view("0123456789+-.([#").find(line[0]) != std::string_view::npos ||
          line.starts_with("np.")) {
        return;
      }
      if (skip_name(line)) return;
      if (const std::size_t label = line.find("Operator:"); label != std::string_view::npos) {
        const std::string_view kind = line.substr(0, label);
        if (kind != "Qubit" && kind != "Fermion" && kind != "Majorana") {
          fail("only qubit, fermion and Majorana operators are read");
        }
        rest_.remove_prefix(label + 9);
        title_line = 0;
      } else if (detail::may_hold_term(line)) {
        fail(
            "expected a finite coefficient and its factors, or a '#' before a title that looks "
            "like a term");
      } else {
        title_line = line_;
        skip_line();
      }
    }
  }

  /// "H =", if it stands alone or has a term after it.
  bool skip_name(std::string_view line) {
    const std::size_t name = detail::name_length(line);
    const std::string_view after = detail::trimmed(line.substr(name));
    if (name == 0 || !after.starts_with('=')) return false;
    if (after != "=" && after.find_first_of("([") == std::string_view::npos) return false;
    rest_.remove_prefix(line.find('=') + 1);
    return true;
  }

  /// NumPy prints its numbers as np.int64(0) or np.float64(0.5). Leaves the parenthesis.
  bool skip_numpy_type(std::initializer_list<std::string_view> types) {
    if (std::ranges::none_of(types, [&](auto type) { return rest_.starts_with(type); }))
      return false;
    rest_.remove_prefix(detail::name_length(rest_));
    if (!rest_.starts_with('(')) fail("expected '(' after the NumPy type");
    return true;
  }

  bool take(char letter) {
    skip_blanks();
    if (!rest_.starts_with(letter)) return false;
    rest_.remove_prefix(1);
    return true;
  }

  /// A real or an imaginary number.
  Complex number() {
    const double sign = take('-') ? -1 : 1;
    if (sign > 0) take('+');
    skip_blanks();
    double value = 0;
    const auto [end, error] = std::from_chars(rest_.begin(), rest_.end(), value);
    if (error != std::errc() || !(std::abs(value) < 1e100))
      fail("expected a finite coefficient, below 1e100");
    rest_.remove_prefix(end - rest_.begin());
    if (rest_.starts_with(',')) fail("a coefficient takes a decimal point, not a comma");
    return take('j') ? Complex(0, sign * value) : sign * value;
  }

  Complex coefficient() {
    const double sign = take('-') ? -1 : 1;
    skip_blanks();
    if (rest_.starts_with('[')) return sign;
    skip_numpy_type({"np.float", "np.complex", "np.int"});
    if (!take('(')) return sign * number();
    Complex value = number();
    if (skip_blanks(); rest_.starts_with('+') || rest_.starts_with('-')) value += number();
    if (!take(')')) fail("expected ')' after the coefficient");
    return sign * value;
  }

  int index(int per_mode) {
    skip_blanks();
    const bool wrapped = skip_numpy_type({"np.int", "np.uint"}) && take('(');
    unsigned value = 0;
    const auto [end, error] = std::from_chars(rest_.begin(), rest_.end(), value);
    if (end == rest_.begin()) fail("expected an index or the end of the term");
    if (error != std::errc() || value / per_mode >= kMaxModes) {
      throw LimitError(fmt::format("line {}: there are at most {} modes", line_, kMaxModes));
    }
    rest_.remove_prefix(end - rest_.begin());
    if (wrapped && !take(')')) fail("expected ')' after the index");
    modes_ = std::max(modes_, static_cast<int>(value) / per_mode + 1);
    return static_cast<int>(value);
  }

  void spend(double work) {
    work_left_ -= work;
    if (work_left_ >= 0) return;
    throw LimitError(fmt::format("line {}: the terms expand to too many Majorana factors", line_));
  }

  MajoranaSum majorana_factors() {
    if (!take('(')) fail("expected '[' or '(' after the coefficient");
    std::vector<int> indices;
    while (!take(')')) {
      indices.push_back(index(2));
      take(',');
    }
    if (std::adjacent_find(indices.begin(), indices.end(), std::greater_equal()) != indices.end()) {
      spend(std::pow(static_cast<double>(indices.size()), 2) / 8);
    }
    return majoranas(indices);
  }

  MajoranaSum bracketed_factors() {
    std::vector<std::pair<int, char>> paulis;
    MajoranaSum ladder(1);
    int ladder_factors = 0;
    while (!take(']')) {
      if (!rest_.empty() && rest_[0] >= 'X' && rest_[0] <= 'Z') {
        const char letter = rest_[0];
        rest_.remove_prefix(1);
        paulis.emplace_back(index(1), letter);
        continue;
      }
      const int mode = index(1);
      if (++ladder_factors > kMostLadderFactors) {
        throw LimitError(fmt::format("line {}: a term has at most {} ladder operators", line_,
                                     kMostLadderFactors));
      }
      ladder = ladder * (take('^') ? creation(mode) : annihilation(mode));
      spend(16.0 * static_cast<double>(ladder.terms().size()));
    }
    if (paulis.empty()) return ladder;
    if (ladder_factors > 0) fail("a term mixes Pauli and ladder operators");
    return pauli_product(paulis);
  }

  /// Factors on different qubits commute, so only those on one qubit keep their order.
  MajoranaSum pauli_product(std::vector<std::pair<int, char>>& factors) {
    std::stable_sort(factors.begin(), factors.end(),
                     [](const auto& a, const auto& b) { return a.first < b.first; });
    PauliString string;
    Complex phase = 1;
    for (const auto& factor : factors) {
      PauliString last;
      if (string.extent() == factor.first + 1) {
        last.factors = {string.factors.back()};
        string.factors.pop_back();
      }
      const auto [sign, product] = multiply(last, PauliString{{factor}});
      phase *= sign;
      string.factors.insert(string.factors.end(), product.factors.begin(), product.factors.end());
    }
    const auto [sign, image] = to_majorana(string);
    spend(image.weight());
    MajoranaSum result;
    result.add(image, phase * sign);
    return result;
  }

  std::string_view rest_;
  double work_left_;
  int line_ = 1;
  int line_of_last_term_ = 0;
  int modes_ = 0;
  MajoranaSum sum_;
};

}  // namespace

Hamiltonian detail::parse_operator_text(std::string_view text, int modes) {
  return OperatorParser(text).parse(modes);
}

}  // namespace tdoped
