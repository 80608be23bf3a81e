#pragma once

#include "tdoped/circuits/doped_circuit.h"

namespace tdoped::detail {

/// The first gate at which the core looks certain to pass `modes`, or null. It is an estimate from
/// a trial with a small core, by the number of directions in which that loses far more than the
/// tolerance. Where gates are known to cancel, what it loses tells nothing, and only a gate that is
/// too wide by itself counts.
const NonGaussianGate* foreseen_overflow(const DopedCircuit& circuit, const CompressedState* start,
                                         int modes, double tolerance, bool gates_cancel);

}  // namespace tdoped::detail
