#pragma once

#include <string_view>

namespace tdoped::detail {

/// Whether a line above the terms of a Hamiltonian may be a term or part of one, in any of the
/// usual notations. "XXZ chain (4 sites), U = 4" is none, and "0.5 * ZZ" or "E0 = -1.5" may be.
bool may_hold_term(std::string_view line);

/// Whether a line starts with a number, a sign or a bracket, as no title does.
bool starts_like_term(std::string_view line);

}  // namespace tdoped::detail
