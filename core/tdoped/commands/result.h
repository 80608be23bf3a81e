#pragma once

#include <string>
#include <vector>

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
};

}  // namespace tdoped::commands
