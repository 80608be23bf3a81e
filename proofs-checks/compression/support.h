// Where a unitary acts, measured on dense vectors.
#pragma once

#include "dense.h"

#include "tdoped/circuits/compression.h"

namespace tdoped::checks {

/// The least m such that G_after^dag U G_before^dag commutes with all qubits from m on.
inline int qubits_touched(DopedCircuit circuit, const CompressedUnitary& parts, Rng& rng) {
  circuit.steps.emplace(circuit.steps.begin(), RealMatrix(parts.before.transpose()));
  circuit.steps.emplace_back(RealMatrix(parts.after.transpose()));
  const StateVector input = random_state(circuit.modes, rng);
  const StateVector output = applied(circuit, input);
  for (int m = circuit.modes; m > 0; --m) {
    for (const char letter : {'X', 'Z'}) {
      const MajoranaSum probe = to_majorana(pauli(letter, m - 1));
      if (difference(applied(circuit, applied(probe, input)), applied(probe, output)) > 1e-7)
        return m;
    }
  }
  return 0;
}

}  // namespace tdoped::checks
