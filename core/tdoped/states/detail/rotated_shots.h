#pragma once

#include <span>

#include "tdoped/states/sampling.h"

namespace tdoped::detail {

/// As `sample`, after the one-qubit gate bases[k] on each qubit k; with none, just `sample`.
Counts sample_in_bases(const State& state, std::span<const Eigen::Matrix2cd> bases, Shots shots,
                       Rng& rng);

}  // namespace tdoped::detail
