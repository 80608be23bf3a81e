// The forms of docs/formats.md, which are told apart by content. With `modes` 0 there are as many
// modes as the file mentions.
#pragma once

#include <optional>
#include <vector>

#include "tdoped/io/files.h"
#include "tdoped/operators/hamiltonian.h"

namespace tdoped {

/// An FCIDUMP's orbital p with spin s, 0 for up, is mode 2p + s, or else p + NORB s.
enum class SpinOrder { kInterleaved, kBlocked };

struct HamiltonianFile {
  Hamiltonian hamiltonian;
  std::optional<int> particles;    ///< An FCIDUMP's NELEC.
  std::optional<int> twice_spin;   ///< Its MS2: the particles with spin up, less those with down.
  std::vector<int> spin_up_modes;  ///< Ascending. Empty if the file has no spin.
  std::vector<std::string> warnings;
};

HamiltonianFile read_hamiltonian_file(const std::filesystem::path& path, int modes = 0,
                                      SpinOrder order = SpinOrder::kInterleaved);
/// From a file's contents, binary or in any encoding.
HamiltonianFile parse_hamiltonian_file(std::string bytes, int modes = 0,
                                       SpinOrder order = SpinOrder::kInterleaved);

/// The operator alone.
Hamiltonian read_hamiltonian(const std::filesystem::path& path, int modes = 0);
Hamiltonian parse_hamiltonian(std::string_view text, int modes = 0);

}  // namespace tdoped
