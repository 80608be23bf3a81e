#include "commands.h"
#include "harness_outputs.h"

namespace tdoped::cli {
namespace {

Output run(const Arguments& arguments) {
  Record settings;
  for (const std::string& setting : arguments.all("set")) {
    const std::size_t equals = setting.find('=');
    if (equals == std::string::npos)
      throw InputError("--set is '" + setting + "'; it must be KEY=VALUE");
    settings.set(setting.substr(0, equals), setting.substr(equals + 1));
  }
  const commands::Reproduction result =
      commands::run(arguments.ids(), settings, run_options_of(arguments));
  Output output = output_of(result);
  put_experiments(output, result.experiments);
  put_files(output, result, arguments.text("out"));
  return output;
}

}  // namespace

Command run_command() {
  return {
      .name = "run",
      .operands = "ID...",
      .summary = "Run experiments",
      .details =
          "Writes DIR/results/ID.csv with its provenance, and DIR/plots/ID as .svg, .pdf and .png.",
      .options = {{"set", "KEY=VALUE...", "", "change a setting; a list is 4,6,8 or 4..8"},
                  profile_option(),
                  out_option()},
      .example = "tdoped run fig3 --set modes=12 --out mine",
      .run = run,
      .shares_work = true};
}

}  // namespace tdoped::cli
