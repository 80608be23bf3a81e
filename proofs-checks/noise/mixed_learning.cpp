#include "dense.h"

#include "tdoped/learning/learner.h"
#include "tdoped/learning/simulator.h"

namespace tdoped::checks {
namespace {

void generate(Draw& draw) {
  if (draw.choice("state", {"cat", "perturbed"}) == "cat") {
    draw.integer("n", 4, 4);
    draw.integer("t", 3, 3);
    draw.real("weight", 0.05, 0.25);
  } else {
    draw_modes_and_nullity(draw, draw.up_to(4, 6), 3);
    draw_perturbed(draw);
  }
  draw.real("epsilon", 0.015, 0.1);
  draw.real("delta", 0.001, 0.1);
}

void evaluate(const Record& instance, Rng& rng, Evidence& evidence) {
  const int t = instance.integer("t");
  const LearningGoal goal{t, instance.number("epsilon"), instance.number("delta"), true};
  const ComplexMatrix density = instance.text("state") == "cat"
                                    ? density_matrix(cat_state(4, instance.number("weight")))
                                    : make_perturbed(instance, instance.number("strength"), rng);
  const auto source = simulated_source(MixedState::from_density_matrix(density), rng.bits());
  const std::vector<double> distances = repeat(
      40, [&] { return dense_distance(learn_with_theorem_budget(*source, goal).state, density); });

  const double tail = dense_spectrum(density).distance_upper(t);  // The paper's epsilon_t.
  evidence.claim.probably("ε + 2ε_t", distances, goal.epsilon + 2 * tail, goal.delta);
  evidence.claim.probably("ε + ε_t + ε_t²", distances, goal.epsilon + tail + tail * tail,
                          goal.delta);
  evidence.printed.probably("ε + ε_t", distances, goal.epsilon + tail, goal.delta);
  evidence.control.probably("ε + ε_t/2", distances, goal.epsilon + tail / 2, goal.delta);
}

const RegisterClaim registration({
    .id = "mixed-learning",
    .topic = "Noise robustness",
    .paper = {57},
    .statement = "Algorithm 3, with the copies of Theorem 57, ends within ε + 2ε_t of any state "
                 "with probability 1 − δ. It even ends within ε + ε_t + ε_t².",
    .control = "Within ε + ε_t/2.",
    .correction = "Theorem 57 promises ε + ε_t. The last step of its proof drops a factor 2.",
    .generate = generate,
    .evaluate = evaluate,
});

}  // namespace
}  // namespace tdoped::checks
