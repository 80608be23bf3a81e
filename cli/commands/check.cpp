#include <fmt/core.h>

#include "commands.h"
#include "harness_outputs.h"

namespace tdoped::cli {
namespace {

Output check(const Arguments& arguments) {
  if (arguments.has("seconds") && arguments.has("cases"))
    throw InputError("give --cases or --seconds, not both");
  commands::CheckOptions options{arguments.ids(), arguments.seed(), arguments.integer("cases", 1)};
  if (arguments.has("seconds")) options.seconds = arguments.number("seconds", 1e-3, 1e9);
  if (arguments.has("replay")) options.replay = arguments.text("replay");
  if (arguments.has("out")) options.out = arguments.text("out");
  const commands::Verdicts result = commands::check(options);

  Output output = verdicts_output(result, options.seed);
  if (options.replay) {
    output.text += "\nThe replayed instance:\n";
    for (const Record& row : result.claims[0].evidence.rows) {
      output.text += fmt::format("  {:<9}{}: {} {} {}\n", row.text("kind"), row.text("what"),
                                 row.text("measured"), row.integer("holds") == 1 ? "<=" : ">",
                                 row.text("bound"));
    }
  }
  return output;
}

}  // namespace

Command check_command() {
  return {
      .name = "check",
      .operands = "[ID...]",
      .summary = "Test claims on random instances",
      .details =
          "The worst instances that hunts have kept are replayed first.\nA failure is shrunk, "
          "printed with the command that replays it, and saved in "
          "DIR/results/failures.",
      .options = {{"cases", "N", "100", "instances for each claim"},
                  {"seconds", "N", "", "draw instances of growing size for this long instead"},
                  {"replay", "TOKEN", "", "run the one instance that a failure or a hunt named"},
                  {"out", "DIR", ".",
                   "if given, finished cases are also cached there, so that a run resumes"}},
      .example = "tdoped check mixed-learning --cases 200 --seed 7",
      .run = check,
      .shares_work = true};
}

}  // namespace tdoped::cli
