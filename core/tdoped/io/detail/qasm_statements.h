#pragma once

#include <functional>

#include "tdoped/circuits/qubit_circuit.h"

namespace tdoped::detail {

/// Hands the gates of an OpenQASM text to `sink`, first to last, and returns the number of qubits.
/// Each warning starts with `prefix`.
int parse_statements(std::string_view text, std::function<void(QubitGate)> sink,
                     const std::string& prefix, std::vector<std::string>& warnings);

}  // namespace tdoped::detail
