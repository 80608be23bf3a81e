#pragma once

#include "tdoped/base/random.h"
#include "tdoped/circuits/doped_circuit.h"

namespace tdoped {

/// A Haar-random unitary of the algebra of `kappa` random Majoranas, or of its even part.
NonGaussianGate random_non_gaussian_gate(int modes, int kappa, bool even, Rng& rng);

/// t such gates, not even, between Haar-random Gaussian unitaries of either determinant.
DopedCircuit random_doped_circuit(int modes, int t, int kappa, Rng& rng);

/// t controlled phases on random pairs, between Haar-random number-preserving Gaussian unitaries.
DopedCircuit random_number_preserving_circuit(int modes, int t, Rng& rng);

/// A brick wall of Haar-random matchgates, with `swaps` of them, evenly spread, replaced by SWAP.
QubitCircuit random_matchgate_circuit(int qubits, int gates, int swaps, Rng& rng);

/// Random H, T, T^dag, CNOT and Toffoli gates, of those that fit.
QubitCircuit random_clifford_t_circuit(int qubits, int gates, Rng& rng);

}  // namespace tdoped
