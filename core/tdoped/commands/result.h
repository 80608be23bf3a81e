#pragma once

#include <string>
#include <vector>

namespace tdoped::commands {

/// The values are the exit statuses.
enum class Status { kDone = 0, kFailed = 1, kBadInput = 2, kOverLimit = 3 };

/// What every command returns. The members of a result are named as its JSON keys.
struct Result {
  Status status = Status::kDone;
  std::vector<std::string> warnings;
};

}  // namespace tdoped::commands
