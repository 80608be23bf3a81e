// The sweeps behind preparation_circuit.
#pragma once

#include <limits>
#include <optional>

#include "tdoped/gaussian/matchgate.h"

namespace tdoped::detail {

struct PreparationOptions {
  /// Whether the determinant is -1, if that is known.
  std::optional<bool> reflects;
  /// It gives up once more gates than this join two qubits.
  Index most_gates = std::numeric_limits<Index>::max();
  /// Whether to sweep panels of columns with the vector kernels, or all of them gate by gate.
  bool in_panels = true;
};

std::optional<std::vector<Matchgate>> prepare(const RealMatrix& orthogonal, int core_modes,
                                              const PreparationOptions& options);

}  // namespace tdoped::detail
