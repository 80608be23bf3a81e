// Operators as Python prints Qiskit's objects, and as JSON holds their lists.
#pragma once

#include "tdoped/io/detail/term_reader.h"

namespace tdoped::detail {

/// Whether `SparsePauliOp`, `FermionicOp`, a dictionary, or a list of quoted terms comes next.
bool sees_operator_list(Scanner text);

/// It fills the rest of the text.
MajoranaSum read_operator_list(TermReader& reader);

}  // namespace tdoped::detail
