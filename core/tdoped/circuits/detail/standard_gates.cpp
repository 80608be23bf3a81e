#include "tdoped/circuits/detail/standard_gates.h"

#include <numbers>
#include <unordered_map>

namespace tdoped::detail {
namespace {

using std::numbers::pi;
using Angles = const double*;
using Matrix = ComplexMatrix;

Complex phase(double angle) { return std::polar(1.0, angle); }

Matrix two_by_two(Complex a, Complex b, Complex c, Complex d) { return Matrix{{a, b}, {c, d}}; }

Matrix u3(double theta, double phi, double lambda) {
  const double c = std::cos(theta / 2);
  const double s = std::sin(theta / 2);
  return two_by_two(c, -s * phase(lambda), s * phase(phi), c * phase(phi + lambda));
}

Matrix p(double angle) { return two_by_two(1, 0, 0, phase(angle)); }
Matrix x() { return two_by_two(0, 1, 1, 0); }
Matrix y() { return two_by_two(0, -kI, kI, 0); }
Matrix z() { return two_by_two(1, 0, 0, -1); }
Matrix h() { return (x() + z()) / std::numbers::sqrt2; }
Matrix rx(double angle) { return u3(angle, -pi / 2, pi / 2); }
Matrix ry(double angle) { return u3(angle, 0, 0); }
Matrix rz(double angle) { return two_by_two(phase(-angle / 2), 0, 0, phase(angle / 2)); }
Matrix sx() { return phase(pi / 4) * rx(pi / 2); }

/// A two-qubit gate from its blocks on (|00>, |11>) and on indices (1, 2).
Matrix by_parity(const Matrix& even, const Matrix& odd) {
  Matrix result = Matrix::Zero(4, 4);
  result(std::array{0, 3}, std::array{0, 3}) = even;
  result.block<2, 2>(1, 1) = odd;
  return result;
}

Matrix swap_gate() { return by_parity(p(0), x()); }

/// Toffolis up to phases: the last operand gets `if_zero` or `if_one` by the one before it.
Matrix by_last_control(const Matrix& if_zero, const Matrix& if_one) {
  return controlled(if_zero, 0) * controlled(if_one);
}

Matrix many_controls(Matrix gate, int controls) {
  for (int i = 0; i < controls; ++i) gate = controlled(gate);
  return gate;
}

using Table = std::unordered_map<std::string_view, StandardGate>;

Table make_table() {
  Table table{
      {"id", {0, 1, [](Angles) { return p(0); }}},
      {"u0", {1, 1, [](Angles) { return p(0); }}},
      {"x", {0, 1, [](Angles) { return x(); }}},
      {"y", {0, 1, [](Angles) { return y(); }}},
      {"z", {0, 1, [](Angles) { return z(); }}},
      {"h", {0, 1, [](Angles) { return h(); }}},
      {"s", {0, 1, [](Angles) { return two_by_two(1, 0, 0, kI); }}},
      {"sdg", {0, 1, [](Angles) { return two_by_two(1, 0, 0, -kI); }}},
      {"t", {0, 1, [](Angles) { return p(pi / 4); }}},
      {"tdg", {0, 1, [](Angles) { return p(-pi / 4); }}},
      {"sx", {0, 1, [](Angles) { return sx(); }}},
      {"sxdg", {0, 1, [](Angles) { return Matrix(sx().adjoint()); }}},
      {"p", {1, 1, [](Angles a) { return p(a[0]); }}},
      {"rx", {1, 1, [](Angles a) { return rx(a[0]); }}},
      {"ry", {1, 1, [](Angles a) { return ry(a[0]); }}},
      {"rz", {1, 1, [](Angles a) { return rz(a[0]); }}},
      {"u2", {2, 1, [](Angles a) { return u3(pi / 2, a[0], a[1]); }}},
      {"u3", {3, 1, [](Angles a) { return u3(a[0], a[1], a[2]); }}},
      {"gphase", {1, 0, [](Angles a) { return Matrix(Matrix::Constant(1, 1, phase(a[0]))); }}},
      {"cx", {0, 2, [](Angles) { return controlled(x()); }}},
      {"cy", {0, 2, [](Angles) { return controlled(y()); }}},
      {"cz", {0, 2, [](Angles) { return controlled(z()); }}},
      {"ch", {0, 2, [](Angles) { return controlled(h()); }}},
      {"csx", {0, 2, [](Angles) { return controlled(sx()); }}},
      {"cp", {1, 2, [](Angles a) { return controlled(p(a[0])); }}},
      {"crx", {1, 2, [](Angles a) { return controlled(rx(a[0])); }}},
      {"cry", {1, 2, [](Angles a) { return controlled(ry(a[0])); }}},
      {"crz", {1, 2, [](Angles a) { return controlled(rz(a[0])); }}},
      {"cu3", {3, 2, [](Angles a) { return controlled(u3(a[0], a[1], a[2])); }}},
      {"cu", {4, 2, [](Angles a) { return controlled(phase(a[3]) * u3(a[0], a[1], a[2])); }}},
      {"swap", {0, 2, [](Angles) { return swap_gate(); }}},
      {"iswap", {0, 2, [](Angles) { return by_parity(p(0), kI * x()); }}},
      {"rxx", {1, 2, [](Angles a) { return by_parity(rx(a[0]), rx(a[0])); }}},
      {"ryy", {1, 2, [](Angles a) { return by_parity(rx(-a[0]), rx(a[0])); }}},
      {"rzz",
       {1, 2, [](Angles a) { return by_parity(phase(-a[0] / 2) * p(0), phase(a[0] / 2) * p(0)); }}},
      {"xx_plus_yy",
       {2, 2, [](Angles a) { return by_parity(p(0), u3(a[0], a[1] - pi / 2, pi / 2 - a[1])); }}},
      {"xx_minus_yy",
       {2, 2, [](Angles a) { return by_parity(u3(a[0], a[1] - pi / 2, pi / 2 - a[1]), p(0)); }}},
      {"ccx", {0, 3, [](Angles) { return many_controls(x(), 2); }}},
      {"cswap", {0, 3, [](Angles) { return controlled(swap_gate()); }}},
      {"rccx", {0, 3, [](Angles) { return controlled(by_last_control(z(), y())); }}},
      {"rc3x", {0, 4, [](Angles) { return many_controls(kI * by_last_control(z(), y()), 2); }}},
      {"c3x", {0, 4, [](Angles) { return many_controls(x(), 3); }}},
      {"c3sqrtx", {0, 4, [](Angles) { return many_controls(sx(), 3); }}},
      {"c4x", {0, 5, [](Angles) { return many_controls(x(), 4); }}},
  };
  const std::initializer_list<std::pair<std::string_view, std::string_view>> aliases{
      {"U", "u3"},  {"u", "u3"},   {"u1", "p"},     {"phase", "p"},
      {"CX", "cx"}, {"cu1", "cp"}, {"cphase", "cp"}};
  for (const auto& [alias, name] : aliases) table.emplace(alias, table.at(name));
  return table;
}

}  // namespace

const StandardGate* find_standard_gate(std::string_view name) {
  static const Table table = make_table();
  const auto place = table.find(name);
  return place == table.end() ? nullptr : &place->second;
}

ComplexMatrix standard_matrix(std::string_view name, std::initializer_list<double> parameters) {
  return find_standard_gate(name)->matrix(parameters.begin());
}

ComplexMatrix controlled(const ComplexMatrix& gate, int value) {
  ComplexMatrix result = ComplexMatrix::Identity(2 * gate.rows(), 2 * gate.rows());
  const auto places = Eigen::seqN(value, gate.rows(), 2);
  result(places, places) = gate;
  return result;
}

}  // namespace tdoped::detail
