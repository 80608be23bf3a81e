#include "measuring.h"

#include "inputs.h"

namespace tdoped::cli {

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

}  // namespace tdoped::cli
