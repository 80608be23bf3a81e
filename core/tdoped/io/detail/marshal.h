// OpenFermion's binary files: Python's marshal form of (kind, {term: coefficient}).
#pragma once

#include <string_view>

#include "tdoped/operators/hamiltonian.h"

namespace tdoped::detail {

bool is_marshalled_operator(std::string_view bytes);

Hamiltonian parse_marshalled_operator(std::string_view bytes, int modes);

}  // namespace tdoped::detail
