// What `check`, `run` and `reproduce` print.
#pragma once

#include "command.h"

#include "tdoped/harness/detail/output_folder.h"

namespace tdoped::cli {

Option profile_option();
Option out_option();

/// Each sets status 1 if something failed.
void put_claims(Output& output, const std::vector<detail::ClaimResult>& results);
void put_experiments(Output& output, const std::vector<detail::ExperimentResult>& results);

/// Draws the folder's figures, and lists its files. A figure that cannot be drawn is status 2.
void finish_folder(Output& output, detail::OutputFolder& folder);

}  // namespace tdoped::cli
