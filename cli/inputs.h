// The operands and options that several commands share.
#pragma once

#include "command.h"

#include "tdoped/commands/sample.h"

namespace tdoped::cli {

Option tolerance_option();
Option encoding_option(const std::string& fallback);
Option max_core_option();
Option bit_order_option();
Option readout_option();
Option delta_option();

/// --tolerance, --max-core, --encoding with that default, --bit-order and the gate noise.
Options state_options(const std::string& encoding = "as-written");
/// From those of them that the command takes, and --memory-limit.
commands::InputOptions input_of(const Arguments& arguments, double least_tolerance = 0);

/// From --shots, --readout-error and --seed.
commands::ShotOptions shots_of(const Arguments& arguments);

}  // namespace tdoped::cli
