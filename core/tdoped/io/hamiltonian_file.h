#pragma once

#include "tdoped/io/files.h"
#include "tdoped/operators/hamiltonian.h"

namespace tdoped {

/// OpenFermion's printed qubit, fermion or Majorana operators. With `modes` 0 there are as many as
/// the text mentions.
Hamiltonian read_hamiltonian(const std::filesystem::path& path, int modes = 0);
Hamiltonian parse_hamiltonian(std::string_view text, int modes = 0);

}  // namespace tdoped
