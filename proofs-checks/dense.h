// What the claims share: instances that reach the edges, and measurements on dense states.
#pragma once

#include <string>

#include "tdoped/circuits/doped_circuit.h"
#include "tdoped/gaussian/random_gaussian.h"
#include "tdoped/harness/claim.h"
#include "tdoped/states/random_states.h"

namespace tdoped::checks {

/// Draws "n", and "t" from 0 to n or `most_nullity`.
void draw_modes_and_nullity(Draw& draw, int most_modes, int most_nullity);

/// Draws "frame": Haar-random with det +1 or -1, a signed permutation, or the identity.
void draw_frame(Draw& draw);
RealMatrix make_frame(const Record& instance, Rng& rng);

/// Draws "frame" and "core": Haar-random, of definite parity, nearly Gaussian, a cat state with a
/// degenerate spectrum, or a Gaussian state after one SWAP.
void draw_compressible(Draw& draw);
StateVector make_compressible(const Record& instance, Rng& rng);

/// Draws the above, "noise" and "strength".
void draw_perturbed(Draw& draw);
/// A t-compressible state, pure or mixed, moved by a trace distance of at most `strength`.
ComplexMatrix make_perturbed(const Record& instance, double strength, Rng& rng);

/// Draws "n", "kappa" and "gates".
void draw_doped_circuit(Draw& draw, int most_modes);
/// The same with kappa <= 4, at sizes where gates are counted and not run.
void draw_wide_doped_circuit(Draw& draw);
DopedCircuit make_doped_circuit(const Record& instance, Rng& rng);

/// sqrt(1 - weight) |0...0> + sqrt(weight) |1...1>.
StateVector cat_state(int modes, double weight);

StateVector applied(const MajoranaSum& sum, StateVector state);
StateVector applied(const DopedCircuit& circuit, StateVector state);
StateVector applied(const QubitCircuit& circuit, const StateVector& state);

/// ||a - b||, with no freedom of phase.
double difference(StateVector a, const StateVector& b);
/// ||[U, sum] psi|| for a Haar-random psi.
double commutator(const DopedCircuit& circuit, const MajoranaSum& sum, Rng& rng);
/// The distance of two circuits' outputs on a Haar-random input: almost surely 0 only if they are
/// the same unitary.
template <class Circuit>
double mismatch(const DopedCircuit& a, const Circuit& b, Rng& rng) {
  const StateVector input = random_state(a.modes, rng);
  return trace_distance(applied(a, input), applied(b, input));
}

MajoranaSum particle_number(int modes);
Spectrum dense_spectrum(const StateVector& state);
Spectrum dense_spectrum(const ComplexMatrix& density);

/// G^dag rho G.
ComplexMatrix in_frame(const ComplexMatrix& density, const RealMatrix& frame);
/// The distance from rho to its part in which all but the first t qubits read 0, normalised.
double distance_to_post_selected(const ComplexMatrix& density, int t);
/// The distance from a state in compressed form to a dense one.
double dense_distance(const State& state, const ComplexMatrix& density);

}  // namespace tdoped::checks
