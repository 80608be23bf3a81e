#include "inputs.h"

#include "tdoped/commands/front.h"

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

Option encoding_option(const std::string& fallback) {
  return {"encoding", "as-written|auto", fallback,
          "auto looks for the qubit order and bases in which a circuit is nearly Gaussian"};
}

Option max_core_option() {
  return {"max-core", "M", "", "keep at most M modes, for a larger bound in place of a refusal"};
}

Options state_options(const std::string& encoding) {
  return {tolerance_option(),
          max_core_option(),
          encoding_option(encoding),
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
  if (arguments.has("encoding")) {
    input.encoding = arguments.text("encoding") == "auto" ? commands::EncodingChoice::kAuto
                                                          : commands::EncodingChoice::kAsWritten;
  }
  if (arguments.has("max-core")) input.max_core = arguments.integer("max-core", 0);
  input.foresee = !arguments.has("memory-limit");
  input.progress = [bar = std::make_shared<commands::Progress>("circuit")](double fraction) {
    bar->update(fraction);
  };
  const auto strength = [&](const char* channel) {
    return arguments.has(channel) ? arguments.number(channel, 0, 1) : 0;
  };
  input.noise = {strength("depolarising"), strength("dephasing"), strength("damping")};
  return input;
}

commands::ShotOptions shots_of(const Arguments& arguments) {
  return {arguments.shots(), arguments.number("readout-error", 0, 1), arguments.seed()};
}

}  // namespace tdoped::cli
