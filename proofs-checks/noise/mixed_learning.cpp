#include "learners.h"

namespace tdoped::checks {
namespace {

constexpr double kSecondRoundShare = 1.0 / 60;

void generate(Draw& draw) {
  if (draw.choice("state", {"cat", "perturbed"}) == "cat") {
    const int n = draw.integer("n", 4, 5);
    draw.integer("t", n - 1, n - 1);
    draw.real("weight", 0.01, 0.25);
    draw.real("epsilon", 0.003, 0.1);
  } else {
    draw_learning_size(draw);
    draw_perturbed(draw);
    draw.real("epsilon", 0.015, 0.3);
  }
  draw.real("delta", 0.001, 0.1);
}

void evaluate(const Record& instance, Rng& rng, Evidence& evidence) {
  const int t = instance.integer("t");
  const LearningGoal goal{t, instance.number("epsilon"), instance.number("delta"), true};
  const bool cat = instance.text("state") == "cat";
  const ComplexMatrix density =
      cat ? density_matrix(cat_state(instance.integer("n"), instance.number("weight")))
          : make_perturbed(instance, instance.number("strength"), rng);
  const auto source = simulated_source(MixedState::from_density_matrix(density), rng.bits());
  const auto distances = [&](const auto& learner) {
    return repeat(40, [&] { return dense_distance(learner().state, density); });
  };
  const auto seen = distances([&] { return learn_with_theorem_budget(*source, goal); });

  const double tail = dense_spectrum(density).distance_upper(t);  // The paper's epsilon_t.
  const double corrected = goal.epsilon + 2 * tail;
  const double ours = goal.epsilon + tail + tail * tail / 2;
  evidence.claim.probably("ε + 2ε_t", seen, corrected, goal.delta).vacuous_if(corrected >= 1);
  evidence.claim.probably("our ε + ε_t + ε_t²/2", seen, ours, goal.delta).vacuous_if(ours >= 1);
  evidence.printed.probably("ε + ε_t", seen, goal.epsilon + tail, goal.delta);
  evidence.control.probably("0.93 of our bound", seen, 0.93 * ours, goal.delta);
  if (cat || tail > goal.epsilon / 5) return;  // There the tail hides the shot noise.
  evidence.control.probably("a shorter second round", distances([&] {
                              return learn_with_shares(*source, goal, 1, kSecondRoundShare);
                            }),
                            corrected, goal.delta);
}

const RegisterClaim registration({
    .id = "mixed-learning",
    .topic = "Noise robustness",
    .paper = {57},
    .statement = "Algorithm 3, with the copies of Theorem 57, ends within ε + 2ε_t of any state "
                 "with probability 1 − δ. It even ends within ε + ε_t + ε_t²/2.",
    .control = "Within 0.93 of the last bound; and 1/60 of the second round is enough.",
    .correction = "Theorem 57 promises ε + ε_t. The last step of its proof drops a factor 2.",
    .generate = generate,
    .evaluate = evaluate,
});

}  // namespace
}  // namespace tdoped::checks
