// A bound, together with the control that lies just past its sharp constant.
#pragma once

#include <string>

#include <fmt/format.h>

#include "tdoped/harness/claim.h"

namespace tdoped::checks {

struct Near {
  double control = 0.95;  ///< This share of the bound is too little.
  bool vacuous = false;   ///< Such a case cannot refute the control.
  double rounding = 1e-9;
};

/// measured <= bound, but not always measured <= control * bound.
inline void bounded(Evidence& evidence, const std::string& what, double measured, double bound,
                    const Near& near = {}) {
  evidence.claim.at_most(what, measured, bound, near.rounding).vacuous_if(near.vacuous);
  if (near.vacuous) return;
  evidence.control.at_most(fmt::format("{}, at {}", what, near.control), measured,
                           near.control * bound, near.rounding);
}

/// count <= bound, but not always with one fewer.
inline void counted(Evidence& evidence, const std::string& what, double count, double bound,
                    bool vacuous = false) {
  evidence.claim.at_most(what, count, bound).vacuous_if(vacuous);
  if (!vacuous && bound > 1) evidence.control.at_most(what + ", one fewer", count, bound - 1);
}

}  // namespace tdoped::checks
