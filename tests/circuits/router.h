// A plain router and transpiler, to hide a circuit's encoding.
#pragma once

#include <string>
#include <vector>

#include "tdoped/base/random.h"
#include "tdoped/circuits/qubit_circuit.h"

namespace tdoped {

/// The neighbours of each qubit.
using Device = std::vector<std::vector<int>>;

Device grid_device(int rows, int columns);
/// Rows that are joined by a qubit at every fourth column. Seven rows of 15 make 129 qubits, less
/// two corners.
Device heavy_hex_device(int rows, int columns);

/// Layers of random matchgates on a half-filled line. `doping` lists gates that are put in among
/// them: "swap" and "fswap" on neighbours, "cp" and "cz" at any distance.
QubitCircuit doped_line(int qubits, int gates, const std::vector<std::string>& doping, Rng& rng);

struct Routed {
  QubitCircuit circuit;
  std::vector<int> qubit_of;  ///< Where each qubit of the input ends.
};
/// From a random layout, with SWAPs along shortest paths.
Routed routed(const QubitCircuit& circuit, const Device& device, Rng& rng);

/// Each gate as u3 and cx.
QubitCircuit broken_up(const QubitCircuit& circuit);
/// Each run of gates on a pair is merged, put between random one-qubit gates that its neighbours
/// undo, and broken up.
QubitCircuit resynthesised(const QubitCircuit& circuit, Rng& rng);

}  // namespace tdoped
