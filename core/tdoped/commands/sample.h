#pragma once

#include "tdoped/commands/inputs.h"
#include "tdoped/states/sampling.h"

namespace tdoped::commands {

struct ShotOptions {
  Shots shots = 1;
  double readout_error = 0;
  std::uint64_t seed = 1;
};

/// Where the counts go, if not into the result.
struct SampleOutput {
  /// A .csv is written as the shots come, and a .json at the end.
  std::optional<Path> file;
  /// Without a file, a table that is too large to hold is given to this in blocks, as the shots
  /// come. An outcome may come again in a later block.
  std::function<void(const Counts&)> stream;
  /// Gets the fraction of the shots that are done.
  std::function<void(double)> progress = [](double) {};
};

struct Samples : Result {
  Counts counts;  ///< In the bit order of the options. Empty if they went elsewhere.
};
Samples sample(const Operand& state, const InputOptions& options, const ShotOptions& shots,
               const SampleOutput& output = {});

}  // namespace tdoped::commands
