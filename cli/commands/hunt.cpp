#include <fmt/core.h>

#include "commands.h"
#include "harness_outputs.h"

namespace tdoped::cli {
namespace {

Output hunt(const Arguments& arguments) {
  const commands::Verdicts result =
      commands::hunt({arguments.ids(), arguments.seed(), arguments.number("seconds", 1e-3, 1e9),
                      arguments.text("out"), arguments.has("fresh")});
  Output output = verdicts_output(result, arguments.seed());
  output.text +=
      fmt::format("\n{:<31}{:>12}{:>12}  {}\n", "claim", "worst ratio", "hunted", "inequality");
  for (const commands::ClaimResult& claim : result.claims) {
    const commands::SharpnessList kept = claim.to_keep();
    for (const commands::Sharpness& worst : kept.all()) {
      if (worst.target.kind != "claim" || worst.instance.empty()) continue;
      output.text += fmt::format("{:<31}{:>12.5g}{:>12.0f}  {}\n", claim.claim->id, worst.ratio,
                                 worst.cases, worst.target.what);
    }
  }
  return output;
}

}  // namespace

Command hunt_command() {
  return {
      .name = "hunt",
      .operands = "[ID...]",
      .summary = "Search claims for their worst instances",
      .details =
          "Climbs towards the instance that comes nearest to breaking each inequality. The worst "
          "are kept\nin DIR/results/worst, where the next hunt resumes and 'check' and 'reproduce' "
          "replay them. A\ncounterexample is confirmed, shrunk, and saved in DIR/results/failures.",
      .options = {{"seconds", "N", "60", "for all claims together"},
                  {"out", "DIR", ".", "where results/ is"},
                  {"fresh", "", "", "start from no kept instance, and keep none"}},
      .example = "tdoped hunt frame-learning --seconds 2 --fresh",
      .run = hunt,
      .shares_work = true};
}

}  // namespace tdoped::cli
