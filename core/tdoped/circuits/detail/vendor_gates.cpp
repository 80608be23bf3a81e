#include "tdoped/circuits/detail/vendor_gates.h"

#include <numbers>
#include <unordered_map>

namespace tdoped::detail {
namespace {

using std::numbers::pi;
using Angles = const double*;
using Matrix = ComplexMatrix;
using Table = std::unordered_map<std::string_view, StandardGate>;
using Aliases = std::initializer_list<std::pair<std::string_view, std::string_view>>;

Matrix product(const Matrix& a, const Matrix& b) { return a.lazyProduct(b); }

/// exp(-i theta (cos(phi) X + sin(phi) Y) / 2).
Matrix equatorial(double theta, double phi) {
  return standard_matrix("u3", {theta, phi - pi / 2, pi / 2 - phi});
}

/// The phase e^{i angle} on one basis state of two qubits.
Matrix phase_on(int index, double angle) {
  Matrix result = Matrix::Identity(4, 4);
  result(index, index) = std::polar(1.0, angle);
  return result;
}

/// exp(-i theta Z X / 2), with Z on the first operand.
Matrix rzx(double theta) {
  return product(controlled(standard_matrix("rx", {theta}), 0),
                 controlled(standard_matrix("rx", {-theta})));
}

/// (X 1 - Y X) / sqrt(2), with the first operand on the left.
Matrix ecr() {
  const Matrix flip_first{{0, 1, 0, 0}, {1, 0, 0, 0}, {0, 0, 0, 1}, {0, 0, 1, 0}};
  return product(flip_first, rzx(pi / 2));
}

/// exp(-i theta (XX + YY) / 2).
Matrix hopping(double theta) { return standard_matrix("xx_plus_yy", {2 * theta, 0}); }

/// exp(-i (a XX + b YY + c ZZ) / 2).
Matrix canonical(Angles a) {
  return product(product(standard_matrix("rxx", {a[0]}), standard_matrix("ryy", {a[1]})),
                 standard_matrix("rzz", {a[2]}));
}

/// Molmer-Sorensen: rxx(a[2]) about the equatorial axes a[0] and a[1] of the two operands.
Matrix molmer_sorensen(Angles a) {
  const Matrix turn =
      product(product(phase_on(1, a[0]), phase_on(2, a[1])), phase_on(3, a[0] + a[1]));
  return product(product(turn, standard_matrix("rxx", {a[2]})), turn.adjoint());
}

/// A swap with e^{i angle} on the two states that it moves.
Matrix phased_swap(double angle) {
  return product(standard_matrix("swap"), product(phase_on(1, angle), phase_on(2, angle)));
}

Table with_aliases(Table table, Aliases aliases) {
  for (const auto& [alias, name] : aliases) table.emplace(alias, *find_standard_gate(name));
  return table;
}

const StandardGate* find_in(const Table& table, std::string_view name) {
  const auto place = table.find(name);
  return place == table.end() ? nullptr : &place->second;
}

}  // namespace

const StandardGate* find_vendor_gate(std::string_view name) {
  constexpr StandardGate kEquatorial{2, 1, [](Angles a) { return equatorial(a[0], a[1]); }};
  static const Table table = with_aliases(
      {
          // IBM.
          {"r", kEquatorial},
          {"ecr", {0, 2, [](Angles) { return ecr(); }}},
          {"rzx", {1, 2, [](Angles a) { return rzx(a[0]); }}},
          {"dcx",
           {0, 2, [](Angles) { return product(standard_matrix("cx"), standard_matrix("swap")); }}},
          {"cs", {0, 2, [](Angles) { return phase_on(3, pi / 2); }}},
          {"csdg", {0, 2, [](Angles) { return phase_on(3, -pi / 2); }}},
          {"ccz", {0, 3, [](Angles) { return controlled(standard_matrix("cz")); }}},
          // Google.
          {"fsim", {2, 2, [](Angles a) { return product(hopping(a[0]), phase_on(3, -a[1])); }}},
          // Quantinuum.
          {"U1q", kEquatorial},
          {"ZZ", {0, 2, [](Angles) { return standard_matrix("rzz", {pi / 2}); }}},
          {"Rxxyyzz", {3, 2, canonical}},
          // Braket, whose digits name the first operand first.
          {"prx", kEquatorial},
          {"pswap", {1, 2, [](Angles a) { return phased_swap(a[0]); }}},
          {"cphaseshift00", {1, 2, [](Angles a) { return phase_on(0, a[0]); }}},
          {"cphaseshift10", {1, 2, [](Angles a) { return phase_on(1, a[0]); }}},
          {"cphaseshift01", {1, 2, [](Angles a) { return phase_on(2, a[0]); }}},
      },
      {{"Rz", "rz"},
       {"RZZ", "rzz"},
       {"i", "id"},
       {"si", "sdg"},
       {"ti", "tdg"},
       {"cnot", "cx"},
       {"ccnot", "ccx"},
       {"phaseshift", "p"},
       {"cphaseshift", "cp"}});
  return find_in(table, name);
}

const StandardGate* find_braket_gate(std::string_view name) {
  static const Table table = with_aliases(
      {
          {"xy", {1, 2, [](Angles a) { return hopping(-a[0] / 2); }}},
          {"gpi", {1, 1, [](Angles a) { return Matrix(kI * equatorial(pi, a[0])); }}},
          {"gpi2", {1, 1, [](Angles a) { return equatorial(pi / 2, a[0]); }}},
          {"ms", {3, 2, molmer_sorensen}},
      },
      {{"v", "sx"}, {"vi", "sxdg"}, {"cv", "csx"}, {"xx", "rxx"}, {"yy", "ryy"}, {"zz", "rzz"}});
  return find_in(table, name);
}

}  // namespace tdoped::detail
