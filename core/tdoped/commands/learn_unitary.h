#pragma once

#include "tdoped/commands/inputs.h"
#include "tdoped/learning/unitaries.h"

namespace tdoped::commands {

struct UnitaryLearning : Result, LearnedUnitary {
  QubitCircuit circuit;  ///< Of gates on one qubit or on two neighbours.
  std::string sampler;
  bool certified = false;
  DiamondDistance true_distance;
};
/// A simulator answers the queries to the circuit.
UnitaryLearning learn_unitary(const Operand& circuit, const InputOptions& input,
                              const UnitaryGoal& goal, std::uint64_t seed);

}  // namespace tdoped::commands
