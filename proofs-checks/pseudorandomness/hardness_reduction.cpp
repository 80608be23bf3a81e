#include "dense.h"

#include "tdoped/circuits/encodings.h"
#include "tdoped/circuits/phase_states.h"
#include "tdoped/learning/learner.h"
#include "tdoped/learning/simulator.h"

namespace tdoped::checks {
namespace {

void generate(Draw& draw) { draw.integer("k", 1, 3); }

void evaluate(const Record& instance, Rng& rng, Evidence& evidence) {
  const int k = instance.integer("k");
  const StateVector secret = applied(KeyedPhaseState(k, rng.bits()).circuit(), StateVector(k));
  StateVector padded = secret;
  padded.resize(2 * k);
  const auto source = simulated_source(
      CompressedState::from_vector(applied(kitaev::clifford(k), padded)), rng.bits());

  const auto error = [&](const LearnedState& learned) {
    return density_trace_distance(
        kitaev::decode(std::get<CompressedState>(learned.state).to_vector()),
        density_matrix(secret));
  };
  // The paper asks only for probability 2/3; a small delta lets few trials refute the claim.
  const LearningGoal goal{.nullity = 2 * k, .epsilon = 1.0 / 8, .delta = 0.001};
  evidence.claim.probably("decoded distance",
                          repeat(6, [&] { return error(learn_certified(*source, goal)); }),
                          goal.epsilon, goal.delta);
  evidence.control.probably("nullity 0",
                            repeat(6, [&] { return error(learn(*source, {}, 1e9, 1000)); }),
                            goal.epsilon, goal.delta);
}

const RegisterClaim registration({
    .id = "hardness-reduction",
    .topic = "Pseudorandomness",
    .paper = {5, 50, 52},
    .statement =
        "The reduction runs end to end: V_KE turns copies of a phase state into copies "
        "of a doped state, our learner learns that, and decoding recovers the phase "
        "state within 1/8. An encoded phase state has nullity 2k, so the core is all of it.",
    .control = "A learner of Gaussian states would do.",
    .assumption = "That no efficient learner exists rests on the hardness of RingLWE for quantum "
                  "computers: in polynomial time for Proposition 50, and in sub-exponential time "
                  "for Theorem 5 and Proposition 52.",
    .generate = generate,
    .evaluate = evaluate,
});

}  // namespace
}  // namespace tdoped::checks
