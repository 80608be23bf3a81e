// The part of the report that says how near each bound has come to failing.
#pragma once

#include "tdoped/harness/detail/claim_result.h"
#include "tdoped/harness/figure.h"

namespace tdoped::detail {

/// One bar for each inequality that is no identity.
Figure sharpness_figure(const std::vector<ClaimResult>& claims);

/// Markdown: what holds, what is tight and what is loose, in a few lines.
std::string sharpness_summary(const std::vector<ClaimResult>& claims);

/// Markdown: one row for each inequality.
std::string sharpness_table(const std::vector<ClaimResult>& claims);

}  // namespace tdoped::detail
