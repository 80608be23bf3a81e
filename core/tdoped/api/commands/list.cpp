#include <fmt/format.h>
#include <fmt/ranges.h>

#include "tdoped/api/detail/call.h"
#include "tdoped/api/paper.h"
#include "tdoped/harness/registry.h"

namespace tdoped::api {
namespace {

Listing compute_list(const ListOptions&, Call&) {
  return {{}, detail::find_claims(), detail::find_experiments()};
}

void report_list(const Listing& result, const ListOptions&, const Call&, Report& report) {
  report.keys = {{"claims", Json::array()}, {"experiments", Json::array()}};
  report.text = "Claims\n";
  for (const Claim* claim : result.claims) {
    report.keys["claims"].push_back({{"id", claim->id},
                                     {"paper", claim->paper},
                                     {"statement", claim->statement},
                                     {"topic", claim->topic},
                                     {"control", claim->control}});
    report.text +=
        fmt::format("  {:<31}{:<20}{}\n", claim->id, claim->topic, fmt::join(claim->paper, ", "));
  }
  report.text += "\nExperiments\n";
  for (const Experiment* experiment : result.experiments) {
    Json settings = Json::object();
    std::string words;
    for (const auto& [name, value] : experiment->settings.entries()) {
      settings[name] = value.text();
      words += " " + name + "=" + value.text();
    }
    report.keys["experiments"].push_back({{"id", experiment->id},
                                          {"title", experiment->title},
                                          {"beyond_paper", experiment->beyond_paper},
                                          {"settings", settings}});
    report.text +=
        fmt::format("  {:<21}{}\n{:<22}{}\n", experiment->id, experiment->title, "", words);
  }
}

const Definition kListCommand{
    {.name = "list",
     .summary = "List the claims and the experiments",
     .details =
         "Claims come with the numbers of the paper's statements, and experiments with their "
         "settings.",
     .example = "tdoped list --json"},
    compute_list,
    report_list};

}  // namespace

Listing list(const ListOptions& options) { return kListCommand({}, options); }

Command list_command() { return kListCommand.command(); }

}  // namespace tdoped::api
