// What `check`, `hunt`, `run` and `reproduce` print.
#pragma once

#include "command.h"

#include "tdoped/commands/paper.h"

namespace tdoped::cli {

Option profile_option();
Option out_option();
commands::RunOptions run_options_of(const Arguments& arguments);

Output verdicts_output(const commands::Verdicts& result, std::uint64_t seed);
void put_claims(Output& output, const std::vector<commands::ClaimResult>& results);
void put_experiments(Output& output, const std::vector<commands::ExperimentResult>& results);
void put_files(Output& output, const commands::Reproduction& result, const std::string& out);

}  // namespace tdoped::cli
