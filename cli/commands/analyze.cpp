#include <fmt/core.h>

#include "commands.h"
#include "inputs.h"
#include "outputs.h"

#include "tdoped/io/state_files.h"

namespace tdoped::cli {
namespace {

Output analyze(const Arguments& arguments) {
  if (arguments.has("correlation") != arguments.operands().empty()) {
    throw InputError("give either a STATE or --correlation FILE");
  }
  check_output_names(arguments);
  const double epsilon = arguments.number("epsilon", 0, 1);
  const std::string path =
      arguments.has("correlation") ? arguments.text("correlation") : arguments.operands()[0];
  Output output;
  Spectrum spectrum;
  if (arguments.has("correlation")) {
    const CorrelationFile file = read_correlation(path, arguments.memory());
    for (const std::string& warning : file.warnings)
      output.warnings.push_back(fmt::format("{}: {}", path, warning));
    spectrum = spectrum_of(file.correlation);
  } else {
    spectrum = spectrum_of(load_state(arguments, path, Shrink::kNot));
  }
  put_spectrum(output, spectrum, epsilon);
  std::vector<double> lower;
  std::vector<double> upper;
  for (int t = 0; t <= spectrum.modes(); ++t) {
    lower.push_back(spectrum.distance_lower(t));
    upper.push_back(spectrum.distance_upper(t));
  }
  output.put("distance_lower", lower);
  output.put("distance_upper", upper);
  save_plot_later(output, arguments,
                  spectrum_figure(spectrum, std::filesystem::path(path).filename()));
  return output;
}

}  // namespace

Command analyze_command() {
  return {.name = "analyze",
          .operands = "[STATE]",
          .summary = "Find the nullity of a state, and its distance to each nullity",
          .details =
              "STATE is a .qasm circuit run from |0...0>, a .npy vector or density matrix, or a "
              "saved .npz.",
          .options = Options{{"correlation", "FILE", "",
                              "a correlation matrix, .npy or CSV, in place of a state"},
                             epsilon_option(),
                             plot_option()} +
                     state_options(),
          .example = "tdoped analyze examples/doped.qasm --plot spectrum.svg",
          .run = analyze};
}

}  // namespace tdoped::cli
