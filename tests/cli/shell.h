#pragma once

#include <nlohmann/json.hpp>

#include "support.h"

namespace tdoped {

struct Finished {
  int status;
  std::string out;
  std::string err;
};

/// Runs commands as a user would: in a scratch folder, with the built programs on the PATH and with
/// links to examples/ and to the fixtures.
class Shell : public testing::Test {
 protected:
  Shell();

  [[nodiscard]] Finished run(const std::string& commands) const;
  /// The JSON of `tdoped ARGUMENTS --json`, which must end with `status`.
  [[nodiscard]] nlohmann::json tdoped(const std::string& arguments, int status = 0) const;
  void expect_refusal(const std::string& commands, int status, const std::string& message) const;

  Scratch folder;
};

/// The largest difference between two lists of numbers of the same length.
double largest_difference(const nlohmann::json& a, const nlohmann::json& b);

}  // namespace tdoped
