#include <fmt/format.h>

#include "commands.h"

#include "tdoped/commands/paper.h"

namespace tdoped::cli {
namespace {

Output list(const Arguments& /*arguments*/) {
  Output output{.json = {{"claims", Json::array()}, {"experiments", Json::array()}},
                .text = "Claims\n"};
  for (const Claim* claim : commands::find_claims()) {
    output.json["claims"].push_back({{"id", claim->id},
                                     {"paper", claim->paper},
                                     {"statement", claim->statement},
                                     {"topic", claim->topic},
                                     {"control", claim->control}});
    output.text +=
        fmt::format("  {:<31}{:<20}{}\n", claim->id, claim->topic, fmt::join(claim->paper, ", "));
  }
  output.text += "\nExperiments\n";
  for (const Experiment* experiment : commands::find_experiments()) {
    Json settings = Json::object();
    std::string words;
    for (const auto& [name, value] : experiment->settings.entries()) {
      settings[name] = value.text();
      words += " " + name + "=" + value.text();
    }
    output.json["experiments"].push_back({{"id", experiment->id},
                                          {"title", experiment->title},
                                          {"beyond_paper", experiment->beyond_paper},
                                          {"settings", settings}});
    output.text +=
        fmt::format("  {:<21}{}\n{:<22}{}\n", experiment->id, experiment->title, "", words);
  }
  return output;
}

}  // namespace

Command list_command() {
  return {.name = "list",
          .summary = "List the claims and the experiments",
          .details =
              "Claims come with the numbers of the paper's statements, and experiments with their "
              "settings.",
          .example = "tdoped list --json",
          .run = list};
}

}  // namespace tdoped::cli
