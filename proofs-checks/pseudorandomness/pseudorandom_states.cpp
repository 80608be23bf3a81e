#include "dense.h"
#include "near.h"

#include "tdoped/circuits/phase_states.h"

namespace tdoped::checks {
namespace {

constexpr int kKeys = 1000;

void generate(Draw& draw) {
  // With fewer qubits the bound is above 1.
  draw.integer("k", draw.integer("order", 1, 2) + 1, 5);
}

void evaluate(const Record& instance, Rng& rng, Evidence& evidence) {
  const int k = instance.integer("k");
  const int order = instance.integer("order");
  const KeyedPhaseState state(k, rng.bits());
  const QubitCircuit circuit = state.circuit();
  evidence.claim.vanishes(
      "circuit", difference(applied(circuit, StateVector(k)),
                            StateVector::from_amplitudes(state.amplitudes().cast<Complex>())));
  bounded(evidence, "our count of gates", static_cast<double>(circuit.gates.size()),
          k + 24 * k * std::ceil(std::log2(2 * k)), {.control = 0.77});

  RealMatrix states(dimension(k), kKeys);
  for (auto column : states.colwise()) column = KeyedPhaseState(k, rng.bits()).amplitudes();
  // The mean of N states of dimension D is sqrt(D / N) / 2 from its limit on average; McDiarmid's
  // inequality bounds the excess.
  const double d = std::ldexp(1.0, k);
  const double sampling = std::sqrt((order == 1 ? d : d * (d + 1) / 2) / kKeys) / 2 +
                          std::sqrt(-std::log(Findings::kFalseAlarm) / (2 * kKeys));
  bounded(evidence, "moment, with sampling error", moment_distance_from_haar(states, order),
          order * order / d + sampling, {.control = 0.5});
}

const RegisterClaim registration({
    .id = "pseudorandom-states",
    .topic = "Pseudorandomness",
    .paper = {49, 51},
    .statement = "A keyed binary phase state on k qubits takes O(k log k) Hadamard and Toffoli "
                 "gates, and over random keys its m-th moment is within m²/2ᵏ of Haar's, for m ="
                 " 1, 2, up to a rigorous sampling error. The keyed function here is a toy, and "
                 "is not secure.",
    .control = "Each bound, cut to about 5% under what the keys reach.",
    .assumption = "That such states cannot be learned rests on the hardness of RingLWE for "
                  "quantum computers: in polynomial time for Lemma 49, and in sub-exponential "
                  "time for Lemma 51.",
    .generate = generate,
    .evaluate = evaluate,
});

}  // namespace
}  // namespace tdoped::checks
