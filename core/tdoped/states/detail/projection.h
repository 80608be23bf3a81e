// Projecting the higher qubits of a compressed state onto |0...0>.
#pragma once

#include "tdoped/states/detail/top_measurement.h"

namespace tdoped::detail {

/// Measures `block` qubits at a time, so that the frame changes by products of matrices. A block
/// of 1 is the slow twin.
Projection project_in_blocks(int qubits, CompressedState state, int block,
                             const MemoryLimit& limit);

}  // namespace tdoped::detail
