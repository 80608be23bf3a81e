// Fits a circuit's state to an operator or a key that numbers its qubits otherwise.
#include <algorithm>

#include <fmt/format.h>

#include "tdoped/api/detail/inputs.h"

namespace tdoped::api {

void Inputs::add_idle_qubits(int width, EncodedState& held) const {
  const int modes = modes_of(held.state);
  if (width <= modes) return;
  if (width > kMaxModes) throw LimitError(fmt::format("there are at most {} qubits", kMaxModes));
  memory.require(frame_bytes(width, 2), fmt::format("the frame of {} modes", width));
  const auto identity = RealMatrix::Identity(Index{2} * width, Index{2} * width);
  std::visit([&](auto& state) { state.frame.conservativeResizeLike(identity); }, held.state);
  for (int qubit = modes; qubit < width; ++qubit) held.encoding.qubit_order.push_back(qubit);
  held.encoding.bases.resize(width, Eigen::Matrix2cd::Identity());
}

// The user's own qubits come first, and then those that only a router has used.
std::vector<int> Inputs::own_numbers(int qubits) const {
  std::vector<int> layout = notes_.layout;
  for (int& qubit : layout) qubit = qubit < 0 ? qubits++ : qubit;
  std::vector<int> names(qubits, -1);
  int next = 0;
  for (const int qubit : layout) names[qubit] = next++;
  for (int& name : names) name = name < 0 ? next++ : name;
  return names;
}

void Inputs::apply_layout(EncodedState& state) const {
  const std::vector<int> names = own_numbers(modes_of(state.state));
  add_idle_qubits(static_cast<int>(names.size()), state);
  for (int& qubit : state.encoding.qubit_order) qubit = names[qubit];
}

void Inputs::warn_of_layout(const Operand& operand, const std::string& subject) {
  if (options_.apply_layout.given() || !notes_.has_another_layout()) return;
  const std::string warning = fmt::format(
      "{}: {} {}; give --apply-layout to follow {} instead, or False to say that this is meant",
      operand.string(), subject,
      notes_.is_transpiled ? "numbers the device's qubits"
                           : "numbers the qubits from 0, in their sorted order",
      notes_.is_transpiled ? "the circuit's layout" : "their indices");
  if (std::ranges::count(warnings_, warning) == 0) warnings_.push_back(warning);
}

// Qiskit takes what is as wide as a transpiled circuit to be on the device's qubits.
void Inputs::fit(const Operand& operand, const Width& width, EncodedState& state) {
  const int modes = modes_of(state.state);
  const auto own = static_cast<int>(notes_.layout.size());
  const bool is_applied = *options_.apply_layout && own > 0;
  const bool may_follow = notes_.is_transpiled && options_.apply_layout.given() != false;
  if (may_follow && width.is_exact && width.qubits == own && own < modes) {
    if (!is_applied) apply_layout(state);
    return;
  }
  if (notes_.may_be_wider || (is_applied && !notes_.is_transpiled))
    add_idle_qubits(width.qubits, state);
  const int held = modes_of(state.state);
  const bool must_match = width.is_key || (may_follow && width.is_exact);
  if (width.qubits > held || (must_match && width.qubits < held)) {
    throw InputError(fmt::format(
        "{}: it has {} qubits{}, and {} {}{}", operand.string(), held,
        notes_.is_transpiled && own < held ? fmt::format(", or {} by its layout", own) : "",
        width.subject, width.qubits,
        !notes_.is_transpiled && notes_.has_another_layout() && !is_applied
            ? "; --apply-layout follows the indices of its qubits"
            : ""));
  }
  if (notes_.is_transpiled ? !width.is_exact || own == held : !width.is_key)
    warn_of_layout(operand, width.is_key ? "a key" : "an operator");
}

}  // namespace tdoped::api
