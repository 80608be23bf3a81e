#pragma once

#include <filesystem>
#include <functional>
#include <string>

#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include "reference/oracle.h"

#include "tdoped/base/errors.h"
#include "tdoped/states/sampling.h"

namespace tdoped {

using testing::AllOf;
using testing::HasSubstr;

/// A new folder that lasts as long as the object.
class Scratch {
 public:
  Scratch();
  Scratch(const Scratch&) = delete;
  Scratch& operator=(const Scratch&) = delete;
  ~Scratch();

  std::filesystem::path operator/(const std::string& name) const { return path_ / name; }
  /// Returns the path of the new file.
  // NOLINTNEXTLINE(modernize-use-nodiscard)
  std::filesystem::path write(const std::string& name, const std::string& contents) const;

 private:
  std::filesystem::path path_;
};

/// A file of the repository.
std::filesystem::path source_path(const std::string& name);

/// The message of the error of that type that `action` throws, or else a remark that it threw none.
template <class Error = InputError>
std::string error_of(const std::function<void()>& action) {
  try {
    action();
  } catch (const Error& error) {
    return error.what();
  }
  return "(no error)";
}

/// The p-value of Pearson's test, with rare outcomes pooled.
double goodness_of_fit(const Counts& counts, const RealVector& probabilities);

/// A compressible state, mixed with so much of a random pure one.
ComplexMatrix nearly_compressible_density(int modes, int nullity, double weight, Rng& rng);

/// Complex normal coefficients on random strings of any weight.
MajoranaSum random_sum(int modes, int terms, Rng& rng);

}  // namespace tdoped
