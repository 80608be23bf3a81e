// The operand H.
#pragma once

#include "command.h"

#include "tdoped/commands/hamiltonian_input.h"

namespace tdoped::cli {

/// --model and --modes, for the operand H.
Options hamiltonian_options();
commands::HamiltonianInput hamiltonian_of(const Arguments& arguments);

}  // namespace tdoped::cli
