#pragma once

#include <string_view>

#include "tdoped/operators/hamiltonian.h"

namespace tdoped::detail {

Hamiltonian parse_operator_text(std::string_view text, int modes);

}  // namespace tdoped::detail
