// The gates that the tools of IBM, Amazon, Quantinuum and Google call without a definition.
#pragma once

#include "tdoped/circuits/detail/standard_gates.h"

namespace tdoped::detail {

/// A gate on whose meaning the tools agree; null if there is none of that name.
const StandardGate* find_vendor_gate(std::string_view name);

/// Braket's meaning of a name to which other tools give other angles or phases; null likewise.
const StandardGate* find_braket_gate(std::string_view name);

}  // namespace tdoped::detail
