#include "tdoped/circuits/recognition.h"

#include <algorithm>
#include <optional>

#include <fmt/format.h>

#include "tdoped/base/bits.h"
#include "tdoped/base/errors.h"
#include "tdoped/circuits/recogniser.h"
#include "tdoped/linalg/decompositions.h"

namespace tdoped {

DopedCircuit recognise(const QubitCircuit& circuit, double precision) {
  return detail::recognise_for(detail::CircuitUse::kAsUnitary, circuit, precision);
}

}  // namespace tdoped

namespace tdoped::detail {
namespace {

/// One-qubit gates kept apart on a wire, as places where a block may start.
constexpr std::size_t kRememberedSingles = 8;
constexpr double kMostFactors = 1e8;

/// The Pauli coefficients of block (lower (x) upper) block^dag.
Eigen::Matrix4d image_of(const TwoQubit& block, int lower, int upper) {
  const TwoQubit image = block * tensor(paulis()[lower], paulis()[upper]) * block.adjoint();
  Eigen::Matrix4d coefficients;
  for (int b = 0; b < 4; ++b) {
    const OneQubit& p = paulis()[b];
    const OneQubit traced = p(0, 0) * image.block<2, 2>(0, 0) + p(1, 0) * image.block<2, 2>(0, 2) +
                            p(0, 1) * image.block<2, 2>(2, 0) + p(1, 1) * image.block<2, 2>(2, 2);
    for (int a = 0; a < 4; ++a) coefficients(a, b) = (paulis()[a] * traced).trace().real() / 4;
  }
  return coefficients;
}

/// The part of a block that has a short Majorana expansion. On neighbours that is the part which
/// conserves parity; on distant qubits, the diagonal.
TwoQubit local_part(TwoQubit block, bool neighbours) {
  for (int i = 0; i < 16; ++i) {
    if (neighbours ? parity(i) == 1 : i / 4 != i % 4) block(i / 4, i % 4) = 0;
  }
  return block;
}

/// block = tensor(leftover) * local, within `error`.
struct Straightened {
  TwoQubit local;
  std::optional<std::array<OneQubit, 2>> leftover;
  double error;
};

/// A block is local up to trailing one-qubit gates exactly if it takes Z (x) Z to a product, or on
/// distant qubits each Z to its own qubit. The axes of the images give those gates.
Straightened straighten(const TwoQubit& block, bool neighbours) {
  const TwoQubit as_written = local_part(block, neighbours);
  if (const double error = (block - as_written).norm(); error < 1e-14) {
    return {as_written, std::nullopt, error};
  }
  Eigen::Vector3d lower;
  Eigen::Vector3d upper;
  if (neighbours) {
    const Eigen::Matrix3d product = image_of(block, 3, 3).bottomRightCorner<3, 3>();
    Index row = 0;
    product.rowwise().squaredNorm().maxCoeff(&row);
    upper = product.row(row).normalized();
    if (upper.z() < 0) upper *= -1;
    lower = product * upper;
  } else {
    lower = image_of(block, 3, 0).col(0).tail<3>();
    upper = image_of(block, 0, 3).row(0).tail<3>();
  }
  const std::array leftover{turning_z_to(lower), turning_z_to(upper)};
  const TwoQubit turned = tensor(leftover[0], leftover[1]).adjoint() * block;
  const TwoQubit local = local_part(turned, neighbours);
  return {local, leftover, (turned - local).norm()};
}

bool is_gaussian(const OneQubit& gate) { return std::abs(gate(0, 0) * gate(1, 0)) < 1e-13; }

template <class Range>
OneQubit product_of(const Range& singles) {
  OneQubit product = OneQubit::Identity();
  for (const auto& single : singles) product = single.matrix * product;
  return product;
}

}  // namespace

DopedCircuit recognise_for(CircuitUse use, const QubitCircuit& circuit, double precision) {
  Recogniser recogniser(precision, use);
  for (const QubitGate& gate : circuit.gates) recogniser.add(gate);
  return recogniser.finish(circuit.qubits);
}

void Recogniser::add(const QubitGate& gate) {
  for (const int qubit : gate.qubits) {
    if (qubit >= std::ssize(wires_)) wires_.resize(qubit + 1);
  }
  if (gate.qubits.size() == 1) {
    Singles& after = wires_[gate.qubits[0]].after;
    if (after.size() >= kRememberedSingles) {
      after[0].matrix = after[1].matrix * after[0].matrix;
      after.erase(after.begin() + 1);
    }
    after.push_back({gate.matrix, gate.origin});
  } else if (gate.qubits.size() == 2) {
    const auto [lower, upper] = std::minmax(gate.qubits[0], gate.qubits[1]);
    const TwoQubit matrix = gate.matrix;
    add_pair(lower, upper, lower == gate.qubits[0] ? matrix : mirrored(matrix), gate.origin);
  } else if (!gate.qubits.empty()) {
    for (const int qubit : gate.qubits) flush(qubit);
    emit_non_gaussian(gate);
  }
}

void Recogniser::add_pair(int lower, int upper, const TwoQubit& matrix, const GateOrigin& origin) {
  Wire& low = wires_[lower];
  Wire& high = wires_[upper];
  if (low.partner == upper) {
    low.block = matrix * tensor(product_of(low.after), product_of(high.after)) * low.block;
  } else {
    close_block(lower);
    close_block(upper);
    low.partner = upper;
    high.partner = lower;
    low.block = matrix;
    low.origin = origin;
    std::swap(low.before, low.after);
    std::swap(high.before, high.after);
  }
  low.after.clear();
  high.after.clear();
}

void Recogniser::close_block(int qubit) {
  if (wires_[qubit].partner < 0) return;
  const int lower = std::min(qubit, wires_[qubit].partner);
  Wire& low = wires_[lower];
  Wire& high = wires_[low.partner];
  // The block takes in as many of its leading gates as it can and stay local.
  bool done = false;
  for (std::size_t skip = 0; skip <= low.before.size() + high.before.size() && !done; ++skip) {
    for (std::size_t i = 0; i <= std::min(skip, low.before.size()) && !done; ++i) {
      done = skip - i <= high.before.size() && try_split(lower, i, skip - i);
    }
  }
  if (!done) {
    for (const int own : {lower, low.partner}) {  // A leading X would only lengthen the string.
      Singles& before = wires_[own].before;
      if (!is_gaussian(product_of(before))) continue;
      emit_singles(own, before);
      before.clear();
    }
    const TwoQubit whole = low.block * tensor(product_of(low.before), product_of(high.before));
    emit_non_gaussian({whole, {lower, low.partner}, low.origin});
  }
  low.partner = high.partner = -1;
}

bool Recogniser::try_split(int lower, std::size_t skip_lower, std::size_t skip_upper) {
  Wire& low = wires_[lower];
  Wire& high = wires_[low.partner];
  const std::span<const Single> low_gates(low.before);
  const std::span<const Single> high_gates(high.before);
  const TwoQubit block = low.block * tensor(product_of(low_gates.subspan(skip_lower)),
                                            product_of(high_gates.subspan(skip_upper)));
  Straightened form = straighten(block, low.partner == lower + 1);
  const bool is_bond = !(form.error <= precision_) && may_close_a_ring(lower, low.partner);
  if (is_bond) form = straighten(block, true);
  if (!(form.error <= precision_)) return false;

  emit_singles(lower, low_gates.first(skip_lower));
  emit_singles(low.partner, high_gates.first(skip_upper));
  circuit_.rounding_error += form.error;
  if (is_bond) {
    emit_closing_bond(lower, low.partner, form.local, low.origin);
  } else {
    emit_even_block(lower, low.partner, form.local, low.origin);
  }
  if (form.leftover) {
    low.after.insert(low.after.begin(), {(*form.leftover)[0], low.origin});
    high.after.insert(high.after.begin(), {(*form.leftover)[1], low.origin});
  }
  return true;
}

bool Recogniser::may_close_a_ring(int lower, int upper) const {
  return parities_ && upper > lower + 1 &&
         (parities_->of(lower, upper) != 0 || (lower == 0 && upper + 1 == std::ssize(wires_)));
}

// Fermionic swaps bring the two together, and put a string of Z on each entry that flips both. That
// string is the parity of the whole range, times their own Z.
void Recogniser::emit_closing_bond(int lower, int upper, TwoQubit block, const GateOrigin& origin) {
  const int range = parities_.value().of(lower, upper);
  if (range == 0) {
    const TwoQubit unitary = local_part(nearest_unitary(block), true);
    circuit_.rounding_error += (unitary - block).norm();
    emit_non_gaussian({unitary, {lower, upper}, origin});
    return;
  }
  for (int column = 0; column < 4; ++column)
    block(3 - column, column) *= range * parity_sign(column);
  const Eigen::Matrix4d exchange{{0, 0, 1, 0}, {0, 0, 0, 1}, {1, 0, 0, 0}, {0, 1, 0, 0}};
  for (int mode = upper - 1; mode > lower; --mode) emit({mode, 2, exchange});
  emit_even_block(lower, lower + 1, block, origin);
  for (int mode = lower + 1; mode < upper; ++mode) emit({mode, 2, exchange});
}

void Recogniser::emit(const Matchgate& gate) {
  circuit_.add(gate);
  if (parities_) parities_->add(gate);
}

void Recogniser::emit_even_block(int lower, int upper, const TwoQubit& block,
                                 const GateOrigin& origin) {
  std::vector<Matchgate> gates;
  TwoQubit gaussian;
  if (upper == lower + 1) {
    gates = {nearest_matchgate(lower, block)};
    gaussian = gates[0].unitary();
  } else {
    const auto factors = product_factors(block);
    gates = {nearest_matchgate(lower, factors[0]), nearest_matchgate(upper, factors[1])};
    gaussian = tensor(factors[0], factors[1]);
  }
  if (const double error = distance_up_to_phase(block, gaussian); error <= precision_) {
    circuit_.rounding_error += error;
    for (const Matchgate& gate : gates) emit(gate);
    return;
  }
  const TwoQubit unitary = nearest_unitary(block);
  circuit_.rounding_error += (unitary - block).norm();
  emit_non_gaussian({unitary, {lower, upper}, origin});
}

void Recogniser::emit_singles(int qubit, std::span<const Single> gates) {
  if (gates.empty()) return;
  const OneQubit product = product_of(gates);
  const Matchgate gate = nearest_matchgate(qubit, product);
  if (const double error = distance_up_to_phase(product, gate.unitary()); error <= precision_) {
    circuit_.rounding_error += error;
    emit(gate);
    return;
  }
  const auto culprit = std::find_if(gates.rbegin(), gates.rend() - 1, [](const Single& single) {
    return !is_gaussian(single.matrix);
  });
  emit_non_gaussian({product, {qubit}, culprit->origin});
}

void Recogniser::emit_non_gaussian(const QubitGate& gate) {
  NonGaussianGate expansion = majorana_gate(gate);
  for (const auto& term : expansion.unitary.terms()) factors_ += term.first.weight();
  if (factors_ > kMostFactors) {
    throw LimitError(
        fmt::format("line {}: at the non-Gaussian gate '{}', the Jordan-Wigner strings pass {:g} "
                    "factors in all; "
                    "the circuit is too far from Gaussian",
                    gate.origin.line, gate.origin.name, kMostFactors));
  }
  if (parities_) parities_->add(expansion.unitary);
  circuit_.steps.emplace_back(std::move(expansion));
}

void Recogniser::flush(int qubit) {
  close_block(qubit);
  emit_singles(qubit, wires_[qubit].after);
  wires_[qubit].after.clear();
}

DopedCircuit Recogniser::finish(int qubits) {
  for (int qubit = 0; qubit < std::ssize(wires_); ++qubit) flush(qubit);
  circuit_.modes = qubits;
  return std::move(circuit_);
}

}  // namespace tdoped::detail
