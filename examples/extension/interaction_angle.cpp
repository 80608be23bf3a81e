#include "tdoped/circuits/recognition.h"
#include "tdoped/harness/experiment.h"
#include "tdoped/states/random_states.h"

namespace tdoped {
namespace {

std::vector<Record> run(const Record& unit, Rng& rng) {
  QubitCircuit circuit{.qubits = unit.integer("modes")};
  circuit.add("cp", {0, 1}, {unit.number("angle")});
  const std::vector<double> errors = repeat(unit.integer("trials"), [&] {
    const CompressedState gaussian = random_compressible_state(circuit.qubits, 0, rng);
    return spectrum_of(simulate(recognise(circuit), gaussian)).distance_upper(0);
  });
  return {summarise("error", errors)};
}

Figure figure(const Table& table) {
  return {{.x = {"Angle"},
           .y = {"Truncation error at t = 0"},
           .series = {series("Median", table, "angle", "error")}}};
}

const RegisterExperiment registration({
    .id = "interaction-angle",
    .title = "How non-Gaussian one controlled phase is",
    .caption = "On random Gaussian states, with the 5% to 95% band.",
    .beyond_paper = true,
    .settings = {{"angle", "0.1,0.5,1,2,3"}, {"modes", 20}, {"trials", 50}},
    .swept = {"angle"},
    .run = run,
    .figure = figure,
});

}  // namespace
}  // namespace tdoped
