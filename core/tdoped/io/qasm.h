// OpenQASM 2, and OpenQASM 3 without classical control. docs/formats.md has the details.
#pragma once

#include "tdoped/circuits/doped_circuit.h"
#include "tdoped/io/files.h"

namespace tdoped {

/// Registers are numbered in the order of their declarations. Final measurements are dropped.
QubitCircuit read_qasm(const std::filesystem::path& path);
QubitCircuit parse_qasm(std::string_view text);

/// recognise(read_qasm(path), precision), without holding the gates as they were written.
DopedCircuit read_doped_circuit(const std::filesystem::path& path, double precision = 1e-6);

/// OpenQASM 2 for gates on one or two qubits, one statement for each.
std::string format_qasm(const QubitCircuit& circuit, bool measure_all = false);

}  // namespace tdoped
