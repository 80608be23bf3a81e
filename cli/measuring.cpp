#include "measuring.h"

#include "inputs.h"
#include "outputs.h"

namespace tdoped::cli {

Option method_option() {
  return {"method", "paper|likelihood", "paper",
          "likelihood needs far fewer copies, for a pure state of up to 20 modes"};
}

Option calibrate_option() {
  return {"calibrate", "", "",
          "measure each qubit's read-out errors, so that the bounds cover them"};
}

Options simulator_options() {
  return {{"sampler", "auto|multinomial|shots|normal-limit", "auto",
           "normal-limit is approximate; the others are exact"},
          readout_option()};
}

commands::StrategyOptions strategy_of(const Arguments& arguments) {
  commands::StrategyOptions options{.calibrate = arguments.has("calibrate")};
  if (arguments.has("nullity")) {
    options.find_nullity = arguments.text("nullity") == "auto";
    if (!options.find_nullity) options.nullity = arguments.integer("nullity", 0);
  }
  if (arguments.has("method"))
    options.method = arguments.text("method") == "paper" ? Method::kPaper : Method::kLikelihood;
  if (arguments.has("epsilon")) options.epsilon = arguments.fraction("epsilon");
  if (arguments.has("delta")) options.delta = arguments.fraction("delta");
  return options;
}

commands::MeasuringOptions measuring_of(const Arguments& arguments) {
  const std::map<std::string, Sampler> samplers{{"auto", Sampler::kAuto},
                                                {"multinomial", Sampler::kMultinomial},
                                                {"shots", Sampler::kShots},
                                                {"normal-limit", Sampler::kNormalLimit}};
  return {strategy_of(arguments), arguments.text("budget") == "theorem",
          samplers.at(arguments.text("sampler")), arguments.number("readout-error", 0, 1),
          arguments.seed()};
}

void put_cost(Output& output, const commands::Measured& result, Shots copies) {
  output.put("copies", copies);
  output.put("circuits", result.effort.circuits);
  if (result.effort.calibration_shots > 0)
    output.put("calibration_shots", result.effort.calibration_shots);
  output.put("theorem_copies", count_json(result.theorem_copies));
  output.put("sampler", result.sampler);
}

}  // namespace tdoped::cli
