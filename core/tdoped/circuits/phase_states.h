// Binary phase states 2^{-k/2} sum_x (-1)^{f_key(x)} |x>, the pseudorandom states of Lemmas 49 and
// 51. The f here is a toy, a short random network of reversible gates. IT IS NOT SECURE.
#pragma once

#include <cstdint>
#include <vector>

#include "tdoped/circuits/qubit_circuit.h"

namespace tdoped {

class KeyedPhaseState {
 public:
  /// The key chooses `rounds` rounds; by default 4 k ceil(log2(2k)).
  KeyedPhaseState(int qubits, std::uint64_t key, int rounds = -1);

  /// f_key(x), evaluated classically.
  [[nodiscard]] int function(Index input) const;
  /// The amplitudes, from `function`.
  [[nodiscard]] RealVector amplitudes() const;
  /// Hadamard and Toffoli gates that prepare it; `x` and `cx` are Toffolis with fewer controls.
  [[nodiscard]] QubitCircuit circuit() const;

 private:
  /// Flips the last wire if the others are all 1; or, as a phase, gives -1 if all are 1.
  struct Gate {
    std::vector<int> wires;
    bool phase;
  };
  int qubits_;
  std::vector<Gate> gates_;
};

/// The trace distance between the mean of |psi><psi|^{(x) order} over the columns, and its mean
/// over Haar-random states. The order is 1 or 2.
double moment_distance_from_haar(const RealMatrix& states, int order);

}  // namespace tdoped
