// A slow oracle of Kronecker products. It shares no arithmetic with the library.
#pragma once

#include <vector>

#include "tdoped/circuits/doped_circuit.h"
#include "tdoped/states/state.h"

namespace tdoped::oracle {

/// Each of these multiplies the columns, which have 2^n rows.
ComplexMatrix apply(const MajoranaSum& sum, const ComplexMatrix& columns);
ComplexMatrix apply(const PauliSum& sum, const ComplexMatrix& columns);
ComplexMatrix apply(const QubitCircuit& circuit, ComplexMatrix columns);
ComplexMatrix apply(const DopedCircuit& circuit, ComplexMatrix columns);
/// G_O as a product of reflections, up to a phase.
ComplexMatrix apply_gaussian(RealMatrix orthogonal, ComplexMatrix columns);

ComplexMatrix identity(int qubits);
ComplexVector vacuum(int qubits);
/// The 2n x 2n matrix of a matchgate.
RealMatrix rotation(const Matchgate& gate, int modes);

ComplexVector vector_of(const CompressedState& state);
ComplexMatrix density_of(const State& state);
/// Of the state columns * columns^dag.
RealMatrix correlation(const ComplexMatrix& columns);
/// exp(-i H t) by Taylor steps.
ComplexVector evolve(const MajoranaSum& hamiltonian, ComplexVector state, double time);

/// The Frobenius distance, after the best global phase.
double distance(const ComplexMatrix& a, const ComplexMatrix& b);

}  // namespace tdoped::oracle
