#pragma once

#include "tdoped/states/sampling.h"

namespace tdoped::detail {

/// As `with_readout_flips` for the shots of one outcome, with no table: each result goes to `sink`.
void misread_outcome(const std::string& bits, Shots count, double probability, Rng& rng,
                     const OutcomeSink& sink);

}  // namespace tdoped::detail
