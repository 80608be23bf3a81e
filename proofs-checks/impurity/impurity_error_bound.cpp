#include "dense.h"

#include "tdoped/impurity/evolution.h"
#include "tdoped/impurity/models.h"

namespace tdoped::checks {
namespace {

void generate(Draw& draw) {
  draw.integer("n", 3, draw.up_to(12, 18));
  draw.integer("impurity", 4, 6);
  draw.choice("initial", {"bits", "free-ground"});
  draw.real("time", 0.05, 1);
  draw.real("tolerance", 1e-6, 0.3);
}

void evaluate(const Record& instance, Rng& rng, Evidence& evidence) {
  const int n = instance.integer("n");
  const Hamiltonian hamiltonian = random_impurity_model(n, instance.integer("impurity"), rng);
  EvolutionOptions options{.times = {instance.number("time")},
                           .from_free_ground = instance.text("initial") == "free-ground",
                           .tolerance = instance.number("tolerance"),
                           .occupations = false,
                           .keep_state = true};
  for (int k = 0; k < n; ++k) options.initial_bits += "01"[rng.integer(0, 1)];
  const auto state_by = [&](Engine engine) {
    options.engine = engine;
    return evolve(hamiltonian, options).state.value();
  };
  const CompressedState compressed = state_by(Engine::kCompressed);
  const double distance = trace_distance(compressed.to_vector(), state_by(Engine::kDense).core);
  evidence.claim.at_most("distance", distance, compressed.error_bound, 1e-11);
  evidence.claim.at_most("bound", compressed.error_bound, options.tolerance);
  evidence.control.at_most("a tenth of the bound", distance, compressed.error_bound / 10);
}

const RegisterClaim registration({
    .id = "impurity-error-bound",
    .topic = "Impurity dynamics",
    .statement = "The compressed engine's error bound covers its true distance to the dense "
                 "result, for random impurity models, from basis states and from free ground "
                 "states.",
    .control = "A tenth of the bound covers it.",
    .generate = generate,
    .evaluate = evaluate,
});

}  // namespace
}  // namespace tdoped::checks
