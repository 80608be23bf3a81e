// Runs a claim's generator towards wanted values. Its ranges may depend on earlier parameters, so
// only the generator can say what is allowed.
#pragma once

#include <string>
#include <vector>

#include "tdoped/harness/claim.h"

namespace tdoped::detail {

struct Range {
  enum Kind { kInteger, kReal, kChoice };

  std::string name;
  Kind kind;
  double low = 0;
  double high = 0;
  std::vector<std::string> options;
};

class Steering {
 public:
  /// Each parameter is the allowed value nearest to the wanted one, or random if none is wanted.
  Steering(const Claim& claim, const Record& wanted, double growth, Rng& rng);

  /// With "seed" last.
  [[nodiscard]] const Record& parameters() const { return parameters_; }
  [[nodiscard]] const std::vector<Range>& ranges() const { return ranges_; }

  /// For Draw.
  Value settle(Range range);

 private:
  const Record& wanted_;
  Rng& rng_;
  Record parameters_;
  std::vector<Range> ranges_;
};

/// The parameter that counts as the size of an instance: "n", or else the first whole number.
/// Empty if there is none.
std::string size_name(const Claim& claim);

}  // namespace tdoped::detail
