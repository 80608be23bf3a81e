#pragma once

#include "tdoped/circuits/detail/interactions.h"

namespace tdoped::detail {

/// For each interaction on a pair, and each of its two wires, the axis that plays the part of Z.
/// Along a wire it changes as seldom as it can, since each change is a non-Gaussian gate.
std::vector<std::array<Eigen::Vector3d, 2>> wire_axes(const Interactions& circuit,
                                                      double precision);

}  // namespace tdoped::detail
