// Compresses a 100-qubit circuit, and learns its output from simulated measurements.
#include <iostream>

#include "tdoped/circuits/random_circuits.h"
#include "tdoped/circuits/recognition.h"
#include "tdoped/learning/learner.h"
#include "tdoped/learning/simulator.h"

int main() {
  using namespace tdoped;
  Rng rng(1);
  const QubitCircuit circuit = random_matchgate_circuit(100, 5000, 1, rng);  // With one SWAP.
  const CompressedState state = simulate(recognise(circuit));

  const auto device = simulated_source(state, 2);
  const LearnedState learned = learn_certified(*device, {.nullity = 4, .epsilon = 0.1});
  const double distance = trace_distance(learned.state, state);
  std::cout << "core modes " << state.core.modes() << ", copies " << learned.copies << " ("
            << device->sampler() << "), distance " << distance << " <= " << learned.distance_bound
            << '\n';
  return distance <= learned.distance_bound ? 0 : 1;
}
