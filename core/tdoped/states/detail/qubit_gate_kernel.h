// Any gates on a whole state vector.
#pragma once

#include <span>
#include <vector>

#include "tdoped/base/detail/kernels.h"
#include "tdoped/states/state_vector.h"

namespace tdoped::detail {

/// Bit j of the matrix's indices belongs to qubits[j], of which there are at most six.
struct DenseGate {
  ComplexMatrix matrix;
  std::vector<int> qubits;
};

/// A window must hold the widest gate, and leave three qubits for the lanes.
inline constexpr int kFewestWindowedQubits = 9;

/// Each pass over the vector applies all the gates that fit in a window of any qubits. The window
/// is copied to a buffer that stays in cache, with other qubits along the vector lanes. `done` gets
/// the number of gates so far after each pass.
void apply_in_windows(std::span<const DenseGate> gates, StateVector& state, const Kernels& kernels,
                      const std::function<void(std::size_t)>& done);

}  // namespace tdoped::detail
