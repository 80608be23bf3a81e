#include "dense.h"

#include "tdoped/learning/learner.h"
#include "tdoped/learning/simulator.h"

namespace tdoped::checks {
namespace {

void generate(Draw& draw) {
  draw_modes_and_nullity(draw, draw.up_to(4, 6), 3);
  draw_perturbed(draw);
  draw.choice("algorithm", {"pure", "mixed"});
  draw.real("shots", 10, 1e7);
  draw.real("delta", 0.001, 0.1);
}

void evaluate(const Record& instance, Rng& rng, Evidence& evidence) {
  const int t = instance.integer("t");
  const LearningGoal goal{t, 0.2, instance.number("delta"), instance.text("algorithm") == "mixed"};
  const double shots = instance.number("shots");
  const ComplexMatrix density = make_perturbed(instance, instance.number("strength"), rng);
  const auto source = simulated_source(MixedState::from_density_matrix(density), rng.bits());
  const auto share_of_bound = [&](const LearnedState& learned) {
    return dense_distance(learned.state, density) / (learned.distance_bound + 1e-9);
  };
  const std::vector<double> shares =
      repeat(60, [&] { return share_of_bound(learn(*source, goal, shots, to_shots(shots))); });
  evidence.claim.probably("fixed copies", shares, 1, goal.delta);
  evidence.claim.probably(
      "certified budget",
      repeat(30, [&] { return share_of_bound(learn_certified(*source, goal)); }), 1, goal.delta);
  evidence.control.probably("a third of the bound", shares, 1.0 / 3, goal.delta);
}

const RegisterClaim registration({
    .id = "certificate",
    .topic = "Sample bounds",
    .statement = "Our distance bound covers the true distance with probability 1 − δ, for any "
                 "state, compressible or not, any number of copies, both algorithms, and the "
                 "certified budget.",
    .control = "A third of the bound covers it.",
    .generate = generate,
    .evaluate = evaluate,
});

}  // namespace
}  // namespace tdoped::checks
