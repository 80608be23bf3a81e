// Textbook inequalities with sharp constants, as a user would write them: on plain random matrices,
// with no hint of the extremal case.
#pragma once

#include <vector>

#include "tdoped/harness/claim.h"

namespace tdoped {

std::vector<Claim> known_inequalities();

/// The claim with only the inequality `what`, and its bound times `factor`.
Claim with_constant_cut(Claim claim, const std::string& what, double factor);

}  // namespace tdoped
