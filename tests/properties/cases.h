#pragma once

#include <cstdlib>

#include <fmt/format.h>

#include "support.h"

namespace tdoped {

/// Runs check(seed) for each case, until one fails. TDOPED_SEED picks the cases, TDOPED_CASES says
/// how many, and TDOPED_FIRST_CASE where they start. A check that is `cost` times as slow as others
/// gets that share of the cases.
inline void for_each_case(int usual_cases, const std::function<void(std::uint64_t)>& check,
                          int cost = 1) {
  const auto setting = [](const char* name, std::uint64_t usual) {
    const char* text = std::getenv(name);
    return text == nullptr ? usual : std::stoull(text);
  };
  const std::uint64_t seed = setting("TDOPED_SEED", 1);
  const std::uint64_t first = setting("TDOPED_FIRST_CASE", 0);
  const std::uint64_t cases = (setting("TDOPED_CASES", usual_cases) + cost - 1) / cost;
  for (std::uint64_t i = first; i < first + cases && !testing::Test::HasFailure(); ++i) {
    SCOPED_TRACE(
        fmt::format("replay with TDOPED_SEED={} TDOPED_FIRST_CASE={} TDOPED_CASES=1", seed, i));
    EXPECT_NO_THROW(check(derive_seed(seed, std::to_string(i))));
  }
}

}  // namespace tdoped
