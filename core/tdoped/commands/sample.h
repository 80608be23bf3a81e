#pragma once

#include "tdoped/commands/inputs.h"
#include "tdoped/states/sampling.h"

namespace tdoped::commands {

struct ShotOptions {
  Shots shots = 1;
  double readout_error = 0;
  std::uint64_t seed = 1;
};
struct Samples : Result {
  Counts counts;  ///< In the bit order of the options.
};
Samples sample(const Operand& state, const InputOptions& options, const ShotOptions& shots);

}  // namespace tdoped::commands
