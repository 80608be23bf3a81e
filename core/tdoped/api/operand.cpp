#include <algorithm>

#include <fmt/format.h>

#include "tdoped/api/operand_value.h"
#include "tdoped/circuits/encoding_search.h"
#include "tdoped/io/counts_file.h"
#include "tdoped/io/qasm/doubts.h"
#include "tdoped/io/text/text.h"

namespace tdoped::api {
namespace {

using detail::Instruction;

template <class Kind>
const Kind& held_as(const Operand& operand, const char* wanted) {
  if (const Kind* value = held_in<Kind>(operand)) return *value;
  throw InputError(fmt::format("{}: this is not {}", operand.string(), wanted));
}

std::string extension_of(const Path& path) {
  std::string letters = path.extension();
  std::ranges::transform(letters, letters.begin(), [](unsigned char c) { return std::tolower(c); });
  return letters;
}

detail::InstructionList instructions_of(const QubitCircuit& circuit) {
  detail::InstructionList list{{circuit.qubits}};
  for (QubitGate gate : circuit.gates) {
    gate.origin.line = static_cast<int>(list.instructions.size()) + 1;
    list.instructions.push_back({.gate = std::move(gate)});
  }
  return list;
}

detail::DeviceOfTexts with_texts(Device device) {
  return [run = std::move(device)](const auto& circuits, Shots shots, const auto& deliver) {
    for (const Counts& counts : run(circuits, shots)) deliver(format_counts(counts));
  };
}

}  // namespace

State SharedState::on_qubits() const {
  const auto& [state, resolution, encoding] = *contents_;
  if (!encoding || encoding->is_as_written()) return state;
  return reencoded({state, *encoding}, Encoding::as_written(modes_of(state)));
}

void SharedState::save(const Path& path) const {
  save_state(path, contents_->state, contents_->encoding.value_or(Encoding{}));
}

Operand::Operand(const std::string& name, Value value)
    : name_(name), value_(std::make_shared<const Value>(std::move(value))) {}
Operand::Operand(SharedState state) : Operand("<State>", {std::move(state)}) {}
Operand::Operand(const QubitCircuit& circuit) : Operand("<circuit>", {instructions_of(circuit)}) {}
Operand::Operand(Hamiltonian hamiltonian) : Operand("<operator>", {std::move(hamiltonian)}) {}
Operand::Operand(const RealMatrix& matrix) : Operand("<matrix>", {matrix}) {}
Operand::Operand(Device device) : Operand("<device>", {with_texts(std::move(device))}) {}
Operand Operand::qasm(std::string text) { return {"<OpenQASM>", {QasmText{std::move(text)}}}; }

bool Operand::is_saved_state() const {
  return value_ ? held_in<SharedState>(*this) != nullptr : extension_of(name_) == ".npz";
}

bool Operand::is_array() const {
  return is_saved_state() ||
         (value_ ? held_in<detail::NpyView>(*this) != nullptr : extension_of(name_) == ".npy");
}

bool Operand::is_folder() const {
  std::error_code ignored;
  return !value_ && is_directory(name_, ignored);
}

detail::CircuitNotes open_circuit(const Operand& operand,
                                  const std::function<void(QubitGate)>& sink,
                                  std::vector<std::string>& warnings, detail::CircuitUse use) {
  if (const auto* list = held_in<detail::InstructionList>(operand)) {
    const auto reset =
        std::ranges::find(list->instructions, Instruction::Kind::kReset, &Instruction::kind);
    if (use == detail::CircuitUse::kAsUnitary && reset != list->instructions.end()) {
      warnings.push_back(fmt::format("{}: instruction {}: {}", operand.string(),
                                     reset->gate.origin.line, detail::kResetIsLeftOut));
    }
    return detail::naming(operand.path(), [&] {
      for (QubitGate& gate : detail::circuit_from(*list).gates) sink(std::move(gate));
      return list->notes;
    });
  }
  std::string text = operand.value() == nullptr ? read_bytes(operand.path(), kMaxTextBytes)
                                                : held_as<QasmText>(operand, "a circuit").text;
  return detail::naming(operand.path(), [&] {
    return detail::parse_statements(detail::decode_text(std::move(text)), sink,
                                    operand.string() + ": ", warnings, use);
  });
}

StateFile open_state(const Operand& operand, BitOrder order, const MemoryLimit& limit) {
  if (operand.value() == nullptr) return read_state_file(operand.path(), order, limit);
  if (const auto* known = held_in<SharedState>(operand)) return **known;
  const auto& array = held_as<detail::NpyView>(operand, "a state");
  limit.require(static_cast<double>(array.data.size()), operand.string());
  return detail::naming(operand.path(),
                        [&] { return parse_state_file(array.bytes(), order, limit); });
}

CorrelationFile open_correlation(const Operand& operand, const MemoryLimit& limit) {
  if (operand.value() == nullptr) return read_correlation(operand.path(), limit);
  const auto* matrix = held_in<RealMatrix>(operand);
  std::string bytes = matrix != nullptr ? detail::to_npy(*matrix)
                                        : held_as<detail::NpyView>(operand, "a matrix").bytes();
  limit.require(5 * static_cast<double>(bytes.size()), operand.string());
  return detail::naming(operand.path(), [&] { return parse_correlation(std::move(bytes)); });
}

HamiltonianFile open_hamiltonian(const Operand& operand, int modes, SpinOrder order,
                                 Orbitals orbitals, const MemoryLimit& limit) {
  if (operand.value() == nullptr)
    return read_hamiltonian_file(operand.path(), modes, order, orbitals, limit);
  return detail::naming(operand.path(), [&]() -> HamiltonianFile {
    if (orbitals != Orbitals::kAuto)
      throw InputError("--orbitals is for an FCIDUMP; arrays are read as they stand");
    if (const auto* terms = held_in<detail::OperatorTerms>(operand))
      return detail::hamiltonian_from(*terms, modes, order);
    const auto* known = held_in<Hamiltonian>(operand);
    if (known == nullptr) throw InputError("this is not an operator");
    if (order != SpinOrder::kInterleaved || (modes != 0 && modes != known->modes()))
      throw InputError("a Hamiltonian has its own modes, so leave out --modes and --spin-order");
    return {*known};
  });
}

}  // namespace tdoped::api
