#include "tdoped/io/qasm/registers.h"

#include <algorithm>
#include <numeric>

#include <fmt/format.h>

#include "tdoped/base/limits.h"
#include "tdoped/io/text/text.h"

namespace tdoped::detail {

std::pair<std::string_view, int> QasmRegisters::name_and_size(int least) {
  const auto size_in_brackets = [&] {
    const int size = whole_number(lexer_, scope_);
    if (size < least) lexer_.fail("a register needs a positive size");
    lexer_.expect("]");
    return size;
  };
  const int before = lexer_.take("[") ? size_in_brackets() : -1;
  const std::string_view name = lexer_.expect_name();
  if (!lexer_.take("[")) return {name, before < 0 ? 1 : before};
  if (before >= 0) lexer_.fail("the register " + excerpt(name) + " has two sizes");
  return {name, size_in_brackets()};
}

void QasmRegisters::add_register(std::string_view name, std::vector<int> qubits) {
  if (!registers_.emplace(name, std::move(qubits)).second) {
    lexer_.fail("the register " + excerpt(name) + " is declared twice");
  }
}

void QasmRegisters::grow_to(int qubits) {
  if (qubits > kMaxModes) lexer_.refuse(fmt::format("a circuit has at most {} qubits", kMaxModes));
  qubits_ = std::max(qubits_, qubits);
}

void QasmRegisters::declare_qubits() {
  const auto [name, size] = name_and_size(1);
  if (registers_.empty() && qubits_ > 0) {
    lexer_.fail("a register is declared after physical qubits such as $0; use one or the other");
  }
  const int first = qubits_;
  grow_to(first + size);
  std::vector<int> qubits(size);
  std::iota(qubits.begin(), qubits.end(), first);
  add_register(name, std::move(qubits));
}

void QasmRegisters::give_up_bits(const std::string& cause) {
  if (bits.obstacle.empty()) bits.obstacle = fmt::format("line {}: {}", lexer_.taken_line(), cause);
}

std::vector<int> QasmRegisters::declare_bits() {
  const auto [name, size] = name_and_size(0);
  std::vector<int>& declared = bit_registers_[name];
  if (!declared.empty() || std::ssize(bits.qubits) + size > kMaxModes) {
    give_up_bits(fmt::format("a register is declared twice, or there are over {} bits", kMaxModes));
    return {};
  }
  declared.resize(size);
  std::iota(declared.begin(), declared.end(), static_cast<int>(bits.qubits.size()));
  bits.qubits.resize(bits.qubits.size() + size, -1);
  bits.registers.push_back(size);
  return declared;
}

std::vector<int> QasmRegisters::bit_operand(std::string_view name) {
  constexpr double kMostWork = 1e7;
  const Subscript given = subscript();
  if (!bits.obstacle.empty()) return {};
  try {
    std::vector<int> result = chosen(given, name, bit_registers_.at(name));
    bit_work_ += static_cast<double>(result.size());
    if (bit_work_ <= kMostWork) return result;
    give_up_bits("too many bits are written");
  } catch (const std::exception&) {
    give_up_bits(excerpt(name) + " is no register of bits, or has no such bit");
  }
  return {};
}

std::size_t QasmRegisters::declare_alias() {
  const std::string_view name = lexer_.expect_name();
  lexer_.expect("=");
  const bool classical = is_bit_register(lexer_.peek());
  std::vector<int> qubits;
  for (bool more = true; more;) {
    if (classical) {
      const std::string_view part = lexer_.expect_name();
      if (!is_bit_register(part)) lexer_.fail("an alias mixes bits and qubits");
      std::ranges::copy(bit_operand(part), std::back_inserter(qubits));
    } else {
      if (is_physical(lexer_.peek())) lexer_.fail("a physical qubit cannot have an alias");
      const std::vector<int> part = operand();
      qubits.insert(qubits.end(), part.begin(), part.end());
      if (std::ssize(qubits) > qubits_) break;
    }
    more = lexer_.take("+");
    if (more) lexer_.expect("+");
  }
  if (classical) {
    bit_registers_[name] = std::move(qubits);
    return 0;
  }
  std::vector<int> sorted = qubits;
  std::sort(sorted.begin(), sorted.end());
  if (std::adjacent_find(sorted.begin(), sorted.end()) != sorted.end()) {
    lexer_.fail("the alias " + excerpt(name) + " has the same qubit twice");
  }
  add_register(name, std::move(qubits));
  return sorted.size();
}

QasmRegisters::Subscript QasmRegisters::subscript() {
  Subscript result;
  if (!lexer_.take("[")) return result;
  const auto number_unless = [&](std::string_view token, int otherwise) {
    return lexer_.peek() == token ? otherwise : whole_number(lexer_, scope_);
  };
  if (lexer_.take("{")) {
    do {
      result.listed.push_back(whole_number(lexer_, scope_));
    } while (lexer_.take(",") && lexer_.peek() != "}");
    lexer_.expect("}");
  } else {
    const bool open_start = lexer_.peek() == ":";
    result.first = result.last = number_unless(":", 0);
    if (lexer_.take(":")) {
      result.last = lexer_.peek() == ":" ? 1 : number_unless("]", -1);
      if (lexer_.take(":")) {
        result.step = result.last;
        if (result.step == 0) lexer_.fail("the step of a range is zero");
        if (open_start && result.step < 0) result.first = -1;
        result.last = whole_number(lexer_, scope_);
      }
    }
    lexer_.take(",");
  }
  lexer_.expect("]");
  return result;
}

const std::vector<int>& QasmRegisters::find_register(std::string_view name) const {
  const auto place = registers_.find(name);
  if (place == registers_.end()) lexer_.fail(excerpt(name) + " is not a declared qubit register");
  return place->second;
}

QasmRegisters::Subscript QasmRegisters::checked(Subscript given, std::string_view name,
                                                std::size_t count) const {
  const auto size = static_cast<int>(count);
  const auto from_start = [&](int index) {
    if (index >= size || index < -size) {
      lexer_.fail(fmt::format("{} has {} qubits, and no index {}", excerpt(name), size, index));
    }
    return (index + size) % size;
  };
  Subscript result = std::move(given);
  for (int& index : result.listed) index = from_start(index);
  result.first = from_start(result.first);
  // A range may end past the register, so long as its steps stop short of that.
  if (result.last < 0) result.last = from_start(result.last);
  const int span = result.last - result.first;
  if (span != 0 && (span < 0) != (result.step < 0)) {
    lexer_.fail("the range of " + excerpt(name) + " is empty");
  }
  result.last = from_start(result.last - span % result.step);
  return result;
}

bool QasmRegisters::is_physical(std::string_view name) const {
  return name.size() > 1 && name[0] == '$' && registers_.empty() &&
         name.find_first_not_of("0123456789", 1) == std::string_view::npos;
}

std::vector<int> QasmRegisters::operand() {
  const std::string_view name = lexer_.expect_name();
  if (is_physical(name)) {
    const int qubit = static_cast<int>(std::min(1e9, parse_number(name.substr(1)).value_or(1e9)));
    grow_to(qubit + 1);
    return {qubit};
  }
  const std::vector<int>& whole = find_register(name);
  return chosen(subscript(), name, whole);
}

std::vector<int> QasmRegisters::chosen(const Subscript& given, std::string_view name,
                                       const std::vector<int>& whole) const {
  auto [indices, first, step, last] = checked(given, name, whole.size());
  if (indices.empty()) {
    for (int i = 0; i <= (last - first) / step; ++i) indices.push_back(first + i * step);
  }
  for (int& index : indices) index = whole[index];
  return std::move(indices);
}

void QasmRegisters::barrier_operands() {
  for (bool more = lexer_.at_name(); more; more = lexer_.take(",") && lexer_.at_name()) {
    const std::string_view name = lexer_.next();
    if (is_bit_register(name) && !registers_.contains(name)) {  // As pytket writes them.
      subscript();
    } else if (!is_physical(name)) {
      const std::size_t size = find_register(name).size();
      std::ignore = checked(subscript(), name, size);
    }
  }
}

}  // namespace tdoped::detail
