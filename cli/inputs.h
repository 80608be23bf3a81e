// The operands and options that several commands share.
#pragma once

#include "command.h"

#include "tdoped/circuits/doped_circuit.h"
#include "tdoped/learning/simulator.h"
#include "tdoped/operators/hamiltonian.h"

namespace tdoped::cli {

Option tolerance_option();
Option bit_order_option();
Option readout_option();
Option delta_option();

/// How far a state's core is shrunk once it is read.
enum class Shrink { kNot, kExactly, kWithinTolerance };

/// --tolerance, --bit-order and the gate noise.
Options state_options();
/// A STATE operand: a circuit run from |0...0>, a vector, a density matrix or a saved state.
State load_state(const Arguments& arguments, const std::string& path,
                 Shrink shrink = Shrink::kExactly);

/// A block within this distance of a matchgate is one.
double gate_precision(const Arguments& arguments);

/// --sampler and --readout-error.
Options simulator_options();
std::unique_ptr<MeasurementSource> load_simulator(const Arguments& arguments, const State& state);

/// --model and --modes, for the operand H.
Options hamiltonian_options();
Hamiltonian load_hamiltonian(const Arguments& arguments);

}  // namespace tdoped::cli
