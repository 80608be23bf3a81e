// Even matchgates on one parity sector of a state vector.
#pragma once

#include <span>

#include "tdoped/base/detail/kernels.h"
#include "tdoped/gaussian/detail/spinor.h"

namespace tdoped::detail {

/// A matchgate on `mode` and `mode + 1`, by its blocks.
struct PairGate {
  int mode;
  Blocks blocks;
};

/// An even one-qubit gate is widened to a neighbour.
PairGate pair_gate(const Matchgate& gate, int modes);

/// One pass over the sector.
void apply_plain(const PairGate& gate, int parity, ComplexVector& sector);

inline constexpr int kFewestBlockedModes = 8;

/// Each pass over the sector applies all the gates that fit in a window of neighbouring qubits.
/// The window is copied to a buffer that stays in cache, with other qubits along the vector lanes.
void apply_blocked(std::span<const PairGate> gates, int parity, ComplexVector& sector,
                   const Kernels& kernels);

}  // namespace tdoped::detail
