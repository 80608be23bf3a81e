#include "tdoped/io/hamiltonian_file.h"

#include <fmt/format.h>

#include "tdoped/io/hamiltonians/forms.h"
#include "tdoped/io/text/text.h"

namespace tdoped {
namespace {

std::string hamiltonian_text(std::string bytes) {
  try {
    return detail::decode_text(std::move(bytes));
  } catch (const InputError& error) {
    throw InputError(fmt::format("{}. {}", error.what(), detail::kHamiltonianForms));
  }
}

}  // namespace

HamiltonianFile parse_hamiltonian_file(std::string bytes, int modes, SpinOrder order,
                                       Orbitals orbitals, const MemoryLimit& limit) {
  const bool is_binary = detail::is_marshalled_operator(bytes);
  if (!is_binary) bytes = hamiltonian_text(std::move(bytes));
  if (!is_binary && detail::is_fcidump(bytes))
    return detail::parse_fcidump(bytes, modes, order, orbitals, limit);
  HamiltonianFile file = is_binary
                             ? HamiltonianFile{detail::parse_marshalled_operator(bytes, modes)}
                             : detail::parse_operator_text(bytes, modes);
  if (order == SpinOrder::kBlocked)
    file.warnings.emplace_back("the spin order is not used: only an FCIDUMP has spins");
  if (orbitals != Orbitals::kAuto)
    file.warnings.emplace_back("--orbitals is not used: only an FCIDUMP implies terms");
  return file;
}

HamiltonianFile read_hamiltonian_file(const std::filesystem::path& path, int modes, SpinOrder order,
                                      Orbitals orbitals, const MemoryLimit& limit) {
  std::string bytes = read_bytes(path, kMaxTextBytes);
  HamiltonianFile file = detail::naming(path, [&] {
    return parse_hamiltonian_file(std::move(bytes), modes, order, orbitals, limit);
  });
  for (auto* list : {&file.warnings, &file.sector_warnings}) {
    for (std::string& warning : *list) warning.insert(0, path.string() + ": ");
  }
  return file;
}

Hamiltonian parse_hamiltonian(std::string_view text, int modes) {
  return parse_hamiltonian_file(std::string(text), modes).hamiltonian;
}

Hamiltonian read_hamiltonian(const std::filesystem::path& path, int modes) {
  return read_hamiltonian_file(path, modes).hamiltonian;
}

}  // namespace tdoped
