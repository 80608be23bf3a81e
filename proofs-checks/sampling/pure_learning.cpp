#include "dense.h"

#include "tdoped/learning/learner.h"
#include "tdoped/learning/simulator.h"

namespace tdoped::checks {
namespace {

void generate(Draw& draw) {
  draw_modes_and_nullity(draw, draw.up_to(6, 9), draw.up_to(3, 5));
  draw_compressible(draw);
  draw.real("epsilon", 0.02, 0.5);
  draw.real("delta", 0.001, 0.1);
}

void evaluate(const Record& instance, Rng& rng, Evidence& evidence) {
  const int t = instance.integer("t");
  const LearningGoal goal{t, instance.number("epsilon"), instance.number("delta")};
  const StateVector state = make_compressible(instance, rng);
  const auto source = simulated_source(CompressedState::from_vector(state), rng.bits());
  const auto distance = [&](const LearnedState& learned) {
    return trace_distance(std::get<CompressedState>(learned.state).to_vector(), state);
  };
  evidence.claim.probably(
      "distance", repeat(50, [&] { return distance(learn_with_theorem_budget(*source, goal)); }),
      goal.epsilon, goal.delta);
  evidence.control.probably("one shot",
                            repeat(50, [&] { return distance(learn(*source, goal, 1, 1)); }),
                            goal.epsilon, goal.delta);
}

const RegisterClaim registration({
    .id = "pure-learning",
    .topic = "Sample bounds",
    .paper = {4, 44},
    .statement = "Algorithm 1, with the copies of Theorem 44, learns a t-compressible state to "
                 "trace distance ε with probability 1 − δ. The full count is drawn by the exact "
                 "sampler.",
    .control = "One shot for each setting is enough.",
    .generate = generate,
    .evaluate = evaluate,
});

}  // namespace
}  // namespace tdoped::checks
