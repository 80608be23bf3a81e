#include "learners.h"

namespace tdoped::checks {
namespace {

constexpr int kTrials = 40;
constexpr double kFirstRoundShare = 5e-7;
constexpr double kSecondRoundShare = 1.0 / 600;

void generate(Draw& draw) {
  if (draw.choice("state", {"drawn", "level-crossing"}) == "drawn") {
    draw_learning_size(draw, 0, 2);
    draw_compressible(draw);
  } else {
    draw_level_crossing(draw);
    draw.real("weight_over_epsilon2", 1.2, 2);
  }
  draw.real("epsilon", 0.02, 0.5);
  draw.real("delta", 0.001, 0.1);
}

void evaluate(const Record& instance, Rng& rng, Evidence& evidence) {
  const double epsilon = instance.number("epsilon");
  const LearningGoal goal{instance.integer("t"), epsilon, instance.number("delta")};
  const bool crossing = instance.text("state") == "level-crossing";
  const double weight = crossing ? instance.number("weight_over_epsilon2") * epsilon * epsilon : 0;
  const StateVector state = crossing ? make_level_crossing(instance, weight, rng).to_vector()
                                     : make_compressible(instance, rng);
  const auto source = simulated_source(CompressedState::from_vector(state), rng.bits());
  const auto check = [&](Findings& findings, const char* what, const auto& learner) {
    const auto distance = [&] {
      return trace_distance(std::get<CompressedState>(learner().state).to_vector(), state);
    };
    findings.probably(what, repeat(kTrials, distance), epsilon, goal.delta);
  };
  check(evidence.claim, "distance", [&] { return learn_with_theorem_budget(*source, goal); });
  if (crossing) {
    check(evidence.control, "a shorter first round",
          [&] { return learn_with_shares(*source, goal, kFirstRoundShare, 1); });
  } else {
    check(evidence.control, "a shorter second round",
          [&] { return learn_with_shares(*source, goal, 1, kSecondRoundShare); });
  }
}

const RegisterClaim registration({
    .id = "pure-learning",
    .topic = "Sample bounds",
    .paper = {4, 44},
    .statement = "Algorithm 1, with the copies of Theorem 44, learns a t-compressible state to "
                 "trace distance ε with probability 1 − δ. The full count is drawn by the exact "
                 "sampler.",
    .control = "With the other round in full, 5e-7 of the first round is enough at a level "
               "crossing, or 1/600 of the second.",
    .generate = generate,
    .evaluate = evaluate,
});

}  // namespace
}  // namespace tdoped::checks
