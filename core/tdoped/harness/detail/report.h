#pragma once

#include "tdoped/harness/detail/claim_runner.h"
#include "tdoped/harness/detail/experiment_runner.h"

namespace tdoped::detail {

/// Markdown that shows the text as it is.
std::string literal(const std::string& text);

/// results/README.md. It holds no date or time, so equal results give an equal report.
std::string report(const std::vector<ExperimentResult>& experiments,
                   const std::vector<ClaimResult>& claims, const RunOptions& options);

}  // namespace tdoped::detail
