#pragma once

#include <string>
#include <vector>

#include "tdoped/harness/claim.h"
#include "tdoped/harness/experiment.h"

namespace tdoped::detail {

/// Those with the given ids, or all for none: claims in the order of the paper, experiments with
/// the paper's figures first. An unknown id, or a faulty registration, is an InputError.
std::vector<const Claim*> find_claims(const std::vector<std::string>& ids = {});
std::vector<const Experiment*> find_experiments(const std::vector<std::string>& ids = {});

}  // namespace tdoped::detail
