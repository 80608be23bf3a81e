#include <fmt/core.h>

#include "commands.h"
#include "harness_outputs.h"

#include "tdoped/harness/detail/registry.h"

namespace tdoped::cli {
namespace {

Output check(const Arguments& arguments) {
  if (arguments.has("seconds") && arguments.has("cases"))
    throw InputError("give --cases or --seconds, not both");
  const std::vector<const Claim*> claims = detail::find_claims(arguments.operands());
  detail::CheckOptions options{.seed = arguments.seed(), .cases = arguments.integer("cases", 1)};
  if (arguments.has("seconds")) options.seconds = arguments.number("seconds", 1e-3, 1e9);
  std::optional<detail::OutputFolder> folder;
  if (arguments.has("out"))
    options.cache = folder.emplace(arguments.text("out"), options.seed).cache();

  const std::vector<detail::ClaimResult> results =
      arguments.has("replay") ? std::vector{detail::replay(arguments.text("replay"), options)}
                              : detail::check_claims(claims, options);
  Output output{.json = {{"seed", options.seed}}, .text = fmt::format("seed {}\n\n", options.seed)};
  put_claims(output, results);
  if (arguments.has("replay")) {
    output.text += "\nThe replayed instance:\n";
    for (const Record& row : results[0].evidence.rows) {
      output.text += fmt::format("  {:<9}{}: {} {} {}\n", row.text("kind"), row.text("what"),
                                 row.text("measured"), row.integer("holds") == 1 ? "<=" : ">",
                                 row.text("bound"));
    }
  }
  for (const detail::ClaimResult& result : results) {
    if (!result.failure) continue;
    const std::string line = "tdoped check --replay " + result.failure->token;
    const std::string path = fmt::format("{}/results/failures/{}-{:08x}.txt", arguments.text("out"),
                                         result.claim->id, derive_seed(0, line) >> 32U);
    output.warnings.push_back("the failure is saved in " + path);
    output.saves.emplace_back([path, text = result.failure->description + "\n" + line + "\n"] {
      write_atomically(path, text);
    });
  }
  return output;
}

}  // namespace

Command check_command() {
  return {.name = "check",
          .operands = "[ID...]",
          .summary = "Test claims on random instances",
          .details =
              "A failure is shrunk, printed with the command that replays it, and saved in "
              "DIR/results/failures.",
          .options = {{"cases", "N", "100", "instances for each claim"},
                      {"seconds", "N", "", "draw instances of growing size for this long instead"},
                      {"replay", "TOKEN", "", "run the one instance that a failure named"},
                      {"out", "DIR", ".",
                       "if given, finished cases are also cached there, so that a run resumes"}},
          .example = "tdoped check mixed-learning --cases 200 --seed 7",
          .run = check,
          .shares_work = true};
}

}  // namespace tdoped::cli
