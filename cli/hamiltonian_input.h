// The operand H.
#pragma once

#include "command.h"

#include "tdoped/commands/hamiltonian_input.h"

namespace tdoped::cli {

/// --model, --modes and --spin-order, for the operand H.
Options hamiltonian_options();
commands::HamiltonianInput hamiltonian_of(const Arguments& arguments);

}  // namespace tdoped::cli
