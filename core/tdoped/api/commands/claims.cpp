// `check` and `hunt`.
#include <fmt/format.h>

#include "tdoped/api/detail/call.h"
#include "tdoped/api/detail/verdicts.h"
#include "tdoped/harness/hunt/hunter.h"
#include "tdoped/harness/output/folder.h"
#include "tdoped/harness/registry.h"

namespace tdoped::api {
namespace {

/// Each failure is saved under `out`.
Verdicts judged_claims(const std::vector<detail::ClaimResult>& claims, const Path& out,
                       Call& call) {
  Verdicts result{{}, *call.common.seed};
  result.claims = verdicts_of(claims, result);
  for (const Verdict& claim : result.claims) {
    if (!claim.failure) continue;
    const std::string line = "tdoped check --replay " + claim.failure->replay;
    const std::string path = fmt::format("{}/results/failures/{}-{:08x}.txt", out.string(),
                                         claim.id, derive_seed(0, line) >> 32U);
    result.warnings.push_back("the failure is saved in " + path);
    call.save_later(path, claim.failure->description + "\n" + line + "\n");
  }
  return result;
}

void put_claims(const Verdicts& result, Report& report) {
  report.keys["seed"] = result.seed;
  report.text = fmt::format("seed {}\n\n", result.seed);
  put_verdicts(result.claims, report);
}

Verdicts compute_check(const CheckOptions& options, Call& call) {
  if (options.seconds.given() && options.cases.given())
    throw InputError("give --cases or --seconds, not both");
  const std::optional<std::string>& token = options.replay.given();
  call.idle(token.has_value(), "beside --replay", options.cases, options.seconds);
  const std::vector<const Claim*> claims = detail::find_claims(call.ids());
  detail::CheckOptions runner{.seed = *options.common.seed,
                              .cases = *options.cases,
                              .seconds = *options.seconds,
                              .kept = *options.out};
  std::optional<detail::OutputFolder> folder;
  if (options.out.given()) runner.cache = folder.emplace(*options.out, runner.seed).cache();
  return judged_claims(
      token ? std::vector{detail::replay(*token, runner)} : detail::check_claims(claims, runner),
      *options.out, call);
}

void report_check(const Verdicts& result, const CheckOptions& options, const Call&,
                  Report& report) {
  put_claims(result, report);
  if (!options.replay.given()) return;
  report.text += "\nThe replayed instance:\n";
  for (const Record& row : result.claims[0].evidence.rows) {
    report.text += fmt::format("  {:<9}{}: {} {} {}\n", row.text("kind"), row.text("what"),
                               row.text("measured"), row.integer("holds") == 1 ? "<=" : ">",
                               row.text("bound"));
  }
}

Verdicts compute_hunt(const HuntOptions& options, Call& call) {
  const std::vector<const Claim*> claims = detail::find_claims(call.ids());
  const std::uint64_t seed = *options.common.seed;
  const Path out = *options.out;
  if (*options.fresh)
    return judged_claims(detail::hunt_claims(claims, {seed, *options.seconds}), out, call);
  detail::OutputFolder folder(out, seed);
  const auto keep = std::bind_front(&detail::OutputFolder::keep, &folder);
  return judged_claims(detail::hunt_claims(claims, {seed, *options.seconds, out, keep}), out, call);
}

void report_hunt(const Verdicts& result, const HuntOptions&, const Call&, Report& report) {
  put_claims(result, report);
  report.text +=
      fmt::format("\n{:<31}{:>12}{:>12}  {}\n", "claim", "worst ratio", "hunted", "inequality");
  for (const Verdict& claim : result.claims) {
    for (const Verdict::Worst& worst : claim.hunted) {
      report.text += fmt::format("{:<31}{:>12.5g}{:>12.0f}  {}\n", claim.id, worst.worst_ratio,
                                 worst.cases, worst.what);
    }
  }
}

const Definition kCheckCommand{
    {.name = "check",
     .operands = "[ID...]",
     .summary = "Test claims on random instances",
     .details =
         "The worst instances that hunts have kept are replayed first.\nA failure is shrunk, "
         "printed with the command that replays it, and saved in "
         "DIR/results/failures.",
     .example = "tdoped check mixed-learning --cases 200 --seed 7",
     .shares_work = true},
    compute_check,
    report_check};

const Definition kHuntCommand{
    {.name = "hunt",
     .operands = "[ID...]",
     .summary = "Search claims for their worst instances",
     .details =
         "Climbs towards the instance that comes nearest to breaking each inequality. The worst "
         "are kept\nin DIR/results/worst, where the next hunt resumes and 'check' and 'reproduce' "
         "replay them. A\ncounterexample is confirmed, shrunk, and saved in DIR/results/failures.",
     .example = "tdoped hunt frame-learning --seconds 2 --fresh",
     .shares_work = true},
    compute_hunt,
    report_hunt};

}  // namespace

Verdicts check(const std::vector<std::string>& ids, const CheckOptions& options) {
  return kCheckCommand({ids.begin(), ids.end()}, options);
}

Verdicts hunt(const std::vector<std::string>& ids, const HuntOptions& options) {
  return kHuntCommand({ids.begin(), ids.end()}, options);
}

Command check_command() { return kCheckCommand.command(); }
Command hunt_command() { return kHuntCommand.command(); }

}  // namespace tdoped::api
