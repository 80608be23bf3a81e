#include "properties/written_hamiltonians.h"

#include <array>
#include <bit>
#include <set>

#include <fmt/format.h>
#include <fmt/ranges.h>

namespace tdoped::hamiltonian_paths {
namespace {

/// A mode, and whether it is created.
using Ladders = std::vector<std::pair<int, bool>>;
using LadderTerms = std::vector<std::pair<Complex, Ladders>>;

MajoranaSum operator_of(const Ladders& ladders) {
  MajoranaSum product(1);
  for (const auto& [mode, creates] : ladders)
    product = product * (creates ? creation(mode) : annihilation(mode));
  return product;
}

/// Half are of order 1, and the others are spread over 16 orders of magnitude.
double any_size(Rng& rng) {
  return rng.normal() * (rng.integer(0, 1) == 0 ? 1 : std::pow(10, -rng.uniform(0, 16)));
}

LadderTerms random_terms(int modes, Conserved conserved, Rng& rng) {
  const double unit = std::pow(10, rng.integer(-3, 3));
  LadderTerms terms;
  const auto add = [&](double size, const Ladders& ladders) {
    const Complex value = unit * size * std::polar(1.0, rng.uniform(0, 7));
    Ladders adjoint(ladders.rbegin(), ladders.rend());
    for (auto& factor : adjoint) factor.second = !factor.second;
    terms.emplace_back(value, ladders);
    terms.emplace_back(std::conj(value), adjoint);
  };
  const bool nearly = conserved == Conserved::kNearlyNumber;
  const int coupled = nearly ? modes - 1 : modes;
  add(1, {{0, true}, {0, false}});
  for (int k = 1; k < coupled; ++k) add(rng.normal(), {{k, true}, {rng.integer(0, k), false}});
  for (int count = rng.integer(1, 2 * modes); count > 0; --count) {
    Ladders ladders(conserved == Conserved::kNothing ? rng.integer(1, 4) : 2 * rng.integer(1, 2));
    const bool keeps_number = conserved == Conserved::kNumber || nearly;
    for (std::size_t j = 0; j < ladders.size(); ++j)
      ladders[j] = {rng.integer(0, coupled - 1),
                    keeps_number ? j % 2 == 0 : rng.integer(0, 1) == 0};
    add(any_size(rng), ladders);
  }
  if (nearly) {  // A soft mode, on which even a term the size of rounding acts visibly.
    add(std::pow(10, -rng.uniform(4, 7)), {{coupled, true}, {coupled, false}});
    add(std::pow(10, -rng.uniform(13, 16)), {{coupled, true}});
  }
  return terms;
}

std::string python(Complex value) { return fmt::format("({}{:+}j)", value.real(), value.imag()); }

std::string spelled(const Ladders& ladders, const char* create, const char* annihilate) {
  std::vector<std::string> words;
  for (const auto& [mode, creates] : ladders)
    words.push_back(fmt::format(fmt::runtime(creates ? create : annihilate), mode));
  return fmt::format("{}", fmt::join(words, " "));
}

/// A file is `head`, the rows with `between` them, and `tail`. A row takes the term, the complex
/// coefficient, its two parts, and its own number.
struct Layout {
  const char* head;
  const char* row;
  const char* between;
  const char* tail = "";

  [[nodiscard]] std::string of(const std::vector<std::pair<Complex, std::string>>& terms) const {
    std::vector<std::string> rows;
    rows.reserve(terms.size());
    for (const auto& [value, term] : terms) {
      rows.push_back(fmt::format(fmt::runtime(row), term, python(value), value.real(), value.imag(),
                                 rows.size()));
    }
    return fmt::format("{}{}{}", head, fmt::join(rows, between), tail);
  }
};

void write_ladders(const LadderTerms& terms, Problem& problem, Rng& rng) {
  struct Form {
    Layout layout;
    const char* create;
    const char* annihilate;
  };
  const Form form = std::array<Form, 5>{
      {{{"FermionOperator:\n", "{1} [{0}]", " +\n"}, "{}^", "{}"},
       {{"", "({2}, {3}){0}", " + "}, "{}^", "{}"},
       {{"FermionicOp({", "'{0}': {1}", ",\n", "})"}, "+_{}", "-_{}"},
       {{"", "{1} * {0}", "\n+ "}, "a⁺({})", "a({})"},
       {{"term;real;imag\n", "[{0}];{2};{3}", "\n"}, "{}^", "{}"}}}[rng.integer(0, 4)];
  std::vector<std::pair<Complex, std::string>> rows;
  for (const auto& [value, ladders] : terms) {
    problem.add(value, operator_of(ladders));
    rows.emplace_back(value, spelled(ladders, form.create, form.annihilate));
  }
  problem.text = form.layout.of(rows);
}

/// As version 2 of Python's marshal writes OpenFermion's terms.
void write_binary(const LadderTerms& terms, Problem& problem) {
  const auto coded = [](char code, std::uint64_t value, int length = 4) {
    std::string bytes(1, code);
    for (int k = 0; k < length; ++k) bytes += static_cast<char>(value >> (8 * k));
    return bytes;
  };
  problem.text = coded('(', 2) + coded('u', 15) + "FermionOperator{";
  for (const auto& [value, ladders] : terms) {
    problem.add(value, operator_of(ladders));
    problem.text += coded('(', ladders.size());
    for (const auto& [mode, creates] : ladders)
      problem.text += coded('(', 2) + coded('i', mode) + coded('i', creates ? 1 : 0);
    problem.text += coded('y', std::bit_cast<std::uint64_t>(value.real()), 8) +
                    coded('y', std::bit_cast<std::uint64_t>(value.imag()), 8).substr(1);
  }
  problem.text += '0';
}

void write_paulis(const MajoranaSum& sum, Problem& problem, Rng& rng) {
  const Layout layout = std::array<Layout, 7>{
      {{"", "{2} * {0}", "\n+ "},
       {"", "{0}\n{1}", "\n"},
       {"label,coefficient\n", "{0},{2}", "\n"},
       {",pauli,coeff\n", "{4},{0},{1}", "\n"},
       {"pauli\treal\timag\n", "{0}\t{2}\t{3}", "\n"},
       {"SparsePauliOp.from_list([", "('{0}', {1})", ", ", "])"},
       {R"({"name": "x", "terms": {)", R"("{0}": {2})", ", ", "}}"}}}[rng.integer(0, 6)];
  std::vector<std::pair<Complex, std::string>> rows;
  const PauliSum paulis = to_pauli(sum);
  for (const auto& [string, value] : paulis.terms()) {
    PauliSum unit;
    unit.add(string, 1);
    problem.add(value.real(), unit);
    std::string label(problem.modes, 'I');
    for (const auto& [qubit, letter] : string.factors) label.rbegin()[qubit] = letter;
    rows.emplace_back(value.real(), label);
  }
  problem.text = layout.of(rows);
}

void write_majoranas(const MajoranaSum& sum, Problem& problem) {
  std::vector<std::pair<Complex, std::string>> rows;
  const MajoranaSum hermitian = 0.5 * (sum + sum.adjoint());
  for (const auto& [string, value] : hermitian.terms()) {
    problem.add(value, majoranas(string.indices));
    rows.emplace_back(value, fmt::format("{}", fmt::join(string.indices, ", ")));
  }
  problem.text = Layout{"", "{1} ({0})", " +\n"}.of(rows);
}

/// Real or complex orbitals, with each integral listed once or with its equals.
Problem random_fcidump(Rng& rng) {
  const int size = rng.integer(2, 3);
  const bool real = rng.integer(0, 1) == 0;
  const bool general = rng.integer(0, 2) == 0;
  const bool repeats = general || rng.integer(0, 1) == 0;
  Problem problem{2 * size, Conserved::kNumber,
                  fmt::format("&FCI NORB={},IGENERAL={:d} /\n0 0 0 0 0\n", size, general),
                  real || repeats ? Orbitals::kAuto : Orbitals::kComplex};
  for (int place = 0; place < size * size * size * size; ++place) {
    const int p = place % size;
    const int q = place / size % size;
    const int r = place / size / size % size;
    const int s = place / size / size / size;
    std::set<std::array<int, 4>> equals{{p, q, r, s}, {r, s, p, q}, {q, p, s, r}, {s, r, q, p}};
    if (real) equals.insert({{q, p, r, s}, {r, s, q, p}, {p, q, s, r}, {s, r, p, q}});
    if (*equals.begin() != std::array{p, q, r, s}) continue;
    // A listing can show complex orbitals only by integrals that are more than rounding.
    const double value = std::max({p, q, r, s}) < 2 ? rng.normal() : any_size(rng);
    MajoranaSum spins;
    for (const auto& [i, j, k, l] : equals) {
      if (repeats || std::array{i, j, k, l} == *equals.begin())
        problem.text += fmt::format("{} {} {} {} {}\n", value, i + 1, j + 1, k + 1, l + 1);
      for (const auto& [u, v] : {std::pair{0, 0}, {0, 1}, {1, 0}, {1, 1}}) {
        spins +=
            0.25 *
            operator_of(
                {{2 * i + u, true}, {2 * k + v, true}, {2 * l + v, false}, {2 * j + u, false}});
      }
    }
    problem.add(2 * static_cast<double>(equals.size()) * value,
                spins * (1 / static_cast<double>(equals.size())));
    if (r > 0 || s > 0) continue;
    const double hop = any_size(rng);
    problem.text += fmt::format("{} {} {} 0 0\n", hop, p + 1, q + 1);
    for (const int u : {0, 1}) {
      const MajoranaSum term = operator_of({{2 * p + u, true}, {2 * q + u, false}});
      problem.add(p == q ? hop : 2 * hop, 0.5 * (term + term.adjoint()));
    }
  }
  return problem;
}

}  // namespace

Problem random_problem(Rng& rng) {
  if (rng.integer(0, 7) == 0) return random_fcidump(rng);
  // Only from 7 modes on does the dense engine need Lanczos.
  Problem problem{rng.integer(0, 39) == 0 ? 7 : rng.integer(2, 5),
                  static_cast<Conserved>(rng.integer(0, 3))};
  const LadderTerms terms = random_terms(problem.modes, problem.conserved, rng);
  MajoranaSum sum;
  for (const auto& [value, ladders] : terms) sum += value * operator_of(ladders);
  const int form = rng.integer(0, 7);
  if (form < 3) write_ladders(terms, problem, rng);
  if (form >= 3 && form < 6) write_paulis(sum, problem, rng);
  if (form == 6) write_majoranas(sum, problem);
  if (form == 7) write_binary(terms, problem);
  return problem;
}

}  // namespace tdoped::hamiltonian_paths
