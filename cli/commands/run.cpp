#include "commands.h"
#include "harness_outputs.h"

#include "tdoped/harness/detail/registry.h"

namespace tdoped::cli {
namespace {

Output run(const Arguments& arguments) {
  detail::RunOptions options{.seed = arguments.seed(),
                             .quick = arguments.text("profile") == "quick"};
  for (const std::string& setting : arguments.all("set")) {
    const std::size_t equals = setting.find('=');
    if (equals == std::string::npos)
      throw InputError("--set is '" + setting + "'; it must be KEY=VALUE");
    options.overrides.set(setting.substr(0, equals), setting.substr(equals + 1));
  }
  const std::vector<const Experiment*> experiments = detail::find_experiments(arguments.operands());
  detail::OutputFolder folder(arguments.text("out"), options.seed);
  options.cache = folder.cache();
  const std::vector<detail::ExperimentResult> results =
      detail::run_experiments(experiments, options);
  folder.add(results);
  Output output;
  put_experiments(output, results);
  if (arguments.has("set")) output.status = 0;  // Other settings need not give the paper's numbers.
  finish_folder(output, folder);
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
