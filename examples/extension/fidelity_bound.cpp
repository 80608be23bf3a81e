#include "tdoped/harness/claim.h"
#include "tdoped/states/random_states.h"

namespace tdoped {
namespace {

void generate(Draw& draw) {
  const int n = draw.integer("n", 1, draw.up_to(6, 12));
  draw.integer("t", 0, n - 1);
  draw.real("distance", 0.01, 0.9);
}

void evaluate(const Record& instance, Rng& rng, Evidence& evidence) {
  const int t = instance.integer("t");
  const StateVector compressible =
      random_compressible_state(instance.integer("n"), t, rng).to_vector();
  const StateVector state =
      random_state_at_distance(compressible, instance.number("distance"), rng);
  const double bound = std::sqrt(spectrum_of(correlation_matrix(state)).distance_lower(t));
  evidence.claim.at_most("bound", bound, trace_distance(state, compressible));
  evidence.control.at_most("twice the bound", 2 * bound, trace_distance(state, compressible));
}

const RegisterClaim registration({
    .id = "fidelity-bound",
    .topic = "Distance bounds",
    .statement = "Between pure states, Proposition 47 holds with a square root.",
    .control = "The same with twice the bound.",
    .generate = generate,
    .evaluate = evaluate,
});

}  // namespace
}  // namespace tdoped
