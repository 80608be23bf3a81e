// Standing in for a device, at any number of modes.
#pragma once

#include "tdoped/learning/detail/device_plan.h"

namespace tdoped::detail {

/// The counts of a measurement on a mixture of cores in one frame.
Counts sample_after(const DopedCircuit& measurement, const RealMatrix& frame,
                    const std::vector<StateVector>& components, Shots shots, Rng& rng);

/// The counts of one of a plan's circuits, read without fault. `components` are the state's.
Counts simulated_counts(const DevicePlan& plan, int round, Index number, const State& state,
                        const std::vector<StateVector>& components, Shots shots, Rng& rng);

}  // namespace tdoped::detail
