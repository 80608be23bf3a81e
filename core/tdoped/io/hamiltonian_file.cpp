#include "tdoped/io/hamiltonian_file.h"

#include "tdoped/io/detail/fcidump.h"
#include "tdoped/io/detail/operator_text.h"
#include "tdoped/io/detail/text.h"

namespace tdoped {

HamiltonianFile parse_hamiltonian_file(std::string bytes, int modes, SpinOrder order) {
  const std::string text = detail::decode_text(std::move(bytes));
  if (detail::is_fcidump(text)) return detail::parse_fcidump(text, modes, order);
  HamiltonianFile file{detail::parse_operator_text(text, modes)};
  if (order == SpinOrder::kBlocked)
    file.warnings.emplace_back("the spin order is not used: only an FCIDUMP has spins");
  return file;
}

HamiltonianFile read_hamiltonian_file(const std::filesystem::path& path, int modes,
                                      SpinOrder order) {
  std::string bytes = read_bytes(path, kMaxTextBytes);
  HamiltonianFile file =
      detail::naming(path, [&] { return parse_hamiltonian_file(std::move(bytes), modes, order); });
  for (std::string& warning : file.warnings) warning.insert(0, path.string() + ": ");
  return file;
}

Hamiltonian parse_hamiltonian(std::string_view text, int modes) {
  return parse_hamiltonian_file(std::string(text), modes).hamiltonian;
}

Hamiltonian read_hamiltonian(const std::filesystem::path& path, int modes) {
  return read_hamiltonian_file(path, modes).hamiltonian;
}

}  // namespace tdoped
