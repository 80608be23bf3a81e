#pragma once

#include "tdoped/io/detail/term_reader.h"

namespace tdoped::detail {

/// The rest of the text as a sum, the way OpenFermion, PennyLane and Qiskit print one, or as a list
/// with a coefficient and a term in each line. It must have `count` terms, if that is given.
MajoranaSum read_operator_sum(TermReader& reader, std::optional<Index> count);

}  // namespace tdoped::detail
