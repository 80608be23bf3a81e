// The options of the commands that measure copies of a state.
#pragma once

#include "command.h"

#include "tdoped/commands/learning.h"

namespace tdoped::cli {

Option method_option();
Option calibrate_option();
/// --sampler and --readout-error.
Options simulator_options();

/// From --nullity, --method, --calibrate, --epsilon and --delta, where they are given.
commands::StrategyOptions strategy_of(const Arguments& arguments);
/// From those, the simulator's options, --budget and --seed.
commands::MeasuringOptions measuring_of(const Arguments& arguments);

/// The copies, the circuits and the sampler.
void put_cost(Output& output, const commands::Measured& result, Shots copies);

}  // namespace tdoped::cli
