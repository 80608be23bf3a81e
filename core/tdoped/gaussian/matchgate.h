// A Gaussian unitary G is stored as the orthogonal O in G^dag gamma_m G = sum_v O[m][v] gamma_v.
// O fixes G up to a phase, and the O of a product is the product of the O's.
#pragma once

#include <span>
#include <vector>

#include "tdoped/base/types.h"

namespace tdoped {

/// A Gaussian gate on one qubit or on two neighbours.
///
/// On two qubits the rotation is in SO(4). On one it is the top left block, in O(2); a reflection
/// there is an X times a phase gate, which also negates every higher Majorana.
struct Matchgate {
  int mode = 0;   ///< The lower qubit.
  int width = 2;  ///< The number of qubits.
  Eigen::Matrix4d rotation = Eigen::Matrix4d::Identity();

  [[nodiscard]] bool is_odd() const;
  [[nodiscard]] Matchgate inverse() const { return {mode, width, rotation.transpose()}; }
  /// The 2x2 or 4x4 unitary, up to a phase. Bit 0 of an index is the lower qubit.
  [[nodiscard]] ComplexMatrix unitary() const;
};

/// The matchgate nearest to a 2x2 unitary, or to a 4x4 one that nearly conserves parity.
Matchgate nearest_matchgate(int mode, const ComplexMatrix& unitary);

/// matrix <- O matrix, for the O of the gates applied first to last.
void apply_to_rows(std::span<const Matchgate> gates, RealMatrix& matrix);

/// At most n(n-1)/2 two-qubit gates and two one-qubit gates that make up G, first to last.
std::vector<Matchgate> matchgate_circuit(const RealMatrix& orthogonal);

/// Gates that act as G does on states whose modes from `core_modes` on are empty. For a Gaussian
/// state that takes at most n^2/4 two-qubit gates.
std::vector<Matchgate> preparation_circuit(const RealMatrix& orthogonal, int core_modes);

}  // namespace tdoped
