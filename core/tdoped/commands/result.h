#pragma once

#include <optional>
#include <string>
#include <vector>

#include "tdoped/states/encoding.h"

namespace tdoped::commands {

/// The values are the exit statuses.
enum class Status { kDone = 0, kFailed = 1, kBadInput = 2, kOverLimit = 3 };

/// What every command returns. Members are named as their JSON keys.
struct Outcome {
  Status status = Status::kDone;
  std::vector<std::string> warnings;
};

/// The outcome of a command that computes with states.
struct Result : Outcome {
  /// On the trace distance from the states that it worked on to those that were meant.
  double error_bound = 0;
  /// The same with the cuts added in squares, if the size of the core was capped. It is no bound.
  std::optional<double> error_estimate;
  /// That of the first state, if one was looked for or saved with it.
  std::optional<Encoding> encoding;
};

}  // namespace tdoped::commands
