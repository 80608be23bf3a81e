#include "inputs.h"

namespace tdoped::cli {

Option tolerance_option() {
  return {"tolerance", "E", "1e-6", "the trace distance that truncation may cost"};
}

Option bit_order_option() {
  return {"bit-order", "little|big", "little",
          "little puts qubit 0 last in a key and lowest in an index"};
}

Option readout_option() {
  return {"readout-error", "P", "0", "the probability that a bit is misread"};
}

Option delta_option() { return {"delta", "D", "0.05", "the probability of failure allowed"}; }

Options state_options() {
  return {tolerance_option(),
          bit_order_option(),
          {"depolarising", "P", "0", "noise after each gate of a circuit, on its qubits"},
          {"dephasing", "P", "0", "the same"},
          {"damping", "P", "0", "the same"}};
}

commands::InputOptions input_of(const Arguments& arguments, double least_tolerance) {
  commands::InputOptions input{.memory = arguments.memory()};
  if (arguments.has("tolerance"))
    input.tolerance = arguments.number("tolerance", least_tolerance, 1);
  if (arguments.has("bit-order")) input.bit_order = arguments.bit_order();
  const auto strength = [&](const char* channel) {
    return arguments.has(channel) ? arguments.number(channel, 0, 1) : 0;
  };
  input.noise = {strength("depolarising"), strength("dephasing"), strength("damping")};
  return input;
}

commands::ShotOptions shots_of(const Arguments& arguments) {
  return {arguments.shots(), arguments.number("readout-error", 0, 1), arguments.seed()};
}

Options simulator_options() {
  return {{"sampler", "auto|multinomial|shots|normal-limit", "auto",
           "normal-limit is approximate; the others are exact"},
          readout_option()};
}

commands::MeasuringOptions measuring_of(const Arguments& arguments) {
  const std::map<std::string, Sampler> samplers{{"auto", Sampler::kAuto},
                                                {"multinomial", Sampler::kMultinomial},
                                                {"shots", Sampler::kShots},
                                                {"normal-limit", Sampler::kNormalLimit}};
  commands::MeasuringOptions options{.delta = arguments.fraction("delta"),
                                     .theorem_budget = arguments.text("budget") == "theorem",
                                     .sampler = samplers.at(arguments.text("sampler")),
                                     .readout_error = arguments.number("readout-error", 0, 1),
                                     .seed = arguments.seed()};
  if (arguments.has("nullity")) options.nullity = arguments.integer("nullity", 0);
  return options;
}

Options hamiltonian_options() {
  return {{"model", "tfim|expander|anderson", "",
           "a built-in model in place of a file; --seed picks the graph"},
          {"modes", "N", "", "the size of the model, or more modes than the file mentions"}};
}

commands::HamiltonianInput hamiltonian_of(const Arguments& arguments) {
  if (arguments.has("model") != arguments.operands().empty()) {
    throw InputError("give either a Hamiltonian file, or --model and --modes");
  }
  if (arguments.has("model"))
    return {{}, arguments.text("model"), arguments.integer("modes", 1), arguments.seed()};
  return {arguments.operands()[0], "", arguments.has("modes") ? arguments.integer("modes", 1) : 0};
}

}  // namespace tdoped::cli
