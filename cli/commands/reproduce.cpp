#include "commands.h"
#include "harness_outputs.h"

namespace tdoped::cli {
namespace {

Output reproduce(const Arguments& arguments) {
  const commands::Reproduction result =
      commands::reproduce(run_options_of(arguments), arguments.has("verify"));
  Output output = output_of(result);
  put_experiments(output, result.experiments);
  output.text += "\n";
  put_claims(output, result.claims);
  if (result.verified) output.put("verified", *result.verified);
  put_files(output, result, arguments.text("out"));
  return output;
}

}  // namespace

Command reproduce_command() {
  return {.name = "reproduce",
          .summary = "Compute every figure and every verdict",
          .details =
              "Writes DIR/results, with the report README.md, and DIR/plots. A killed run resumes.",
          .options = {profile_option(),
                      out_option(),
                      {"verify", "", "",
                       "recompute, and compare with the tables in DIR/results or else ./results"}},
          .example = "tdoped reproduce --profile quick --out quick",
          .run = reproduce,
          .shares_work = true};
}

}  // namespace tdoped::cli
