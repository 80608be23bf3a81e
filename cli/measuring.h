// The options of the commands that measure copies of a state.
#pragma once

#include "command.h"

#include "tdoped/commands/learning.h"

namespace tdoped::cli {

/// --sampler and --readout-error.
Options simulator_options();
/// From those, and --nullity, --delta, --budget and --seed.
commands::MeasuringOptions measuring_of(const Arguments& arguments);

}  // namespace tdoped::cli
