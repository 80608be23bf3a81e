#include "tdoped/api/detail/verdicts.h"

#include <fmt/format.h>

namespace tdoped::api {
namespace {

Verdict verdict_on(const detail::ClaimResult& claim) {
  Verdict verdict{.id = claim.claim->id,
                  .verdict = claim.verdict(),
                  .cases = claim.cases,
                  .worst_ratio = claim.worst_ratio(),
                  .control_refuted = claim.refuted("control"),
                  .failure_rate = claim.failure_rate(),
                  .evidence = claim.evidence};
  const auto shown = [&](const detail::Sharpness& worst) {
    return Verdict::Worst{worst.target.what, worst.form, worst.ratio, claim.token(worst),
                          worst.cases};
  };
  for (const detail::Sharpness& worst : claim.inequalities())
    verdict.inequalities.push_back(shown(worst));
  const detail::SharpnessList kept = claim.to_keep();
  for (const detail::Sharpness& worst : kept.all()) {
    if (worst.target.kind == "claim" && !worst.instance.empty())
      verdict.hunted.push_back(shown(worst));
  }
  if (claim.failure) verdict.failure = {claim.failure->description, claim.failure->token};
  for (const auto& [token, description] : claim.against_print())
    verdict.printed_form_refuted.push_back({description, token});
  return verdict;
}

}  // namespace

std::vector<Verdict> verdicts_of(const std::vector<detail::ClaimResult>& claims, Outcome& outcome) {
  std::vector<Verdict> verdicts;
  for (const detail::ClaimResult& claim : claims) {
    if (verdicts.emplace_back(verdict_on(claim)).verdict == "failed")
      outcome.status = Status::kFailed;
    outcome.warnings.insert(outcome.warnings.end(), claim.warnings.begin(), claim.warnings.end());
  }
  return verdicts;
}

void put_verdicts(const std::vector<Verdict>& verdicts, Report& report) {
  Json& list = report.keys["claims"] = Json::array();
  report.text += fmt::format("{:<31}{:<13}{:>6}{:>13}  {:<10}{}\n", "claim", "verdict", "cases",
                             "worst ratio", "control", "failure rate (95%)");
  std::string notes;
  for (const Verdict& claim : verdicts) {
    Json entry{{"id", claim.id},
               {"verdict", claim.verdict},
               {"cases", claim.cases},
               {"worst_ratio", claim.worst_ratio},
               {"control_refuted", claim.control_refuted},
               {"inequalities", Json::array()}};
    report.text += fmt::format("{:<31}{:<13}{:>6}{:>13.3g}  {:<10}{}\n", claim.id, claim.verdict,
                               claim.cases, claim.worst_ratio,
                               claim.control_refuted ? "refuted" : "SURVIVED", claim.failure_rate);
    for (const Verdict::Worst& worst : claim.inequalities) {
      entry["inequalities"].push_back({{"what", worst.what},
                                       {"form", worst.form},
                                       {"worst_ratio", worst.worst_ratio},
                                       {"replay", worst.replay}});
    }
    if (!claim.failure_rate.empty()) entry["failure_rate"] = claim.failure_rate;
    const auto show = [&](const char* heading, const Verdict::Counterexample& example) {
      notes += fmt::format("\n{} {}\n  {}\n  tdoped check --replay {}\n", claim.id, heading,
                           example.description, example.replay);
      return Json{{"description", example.description}, {"replay", example.replay}};
    };
    for (const Verdict::Counterexample& example : claim.printed_form_refuted) {
      if (verdicts.size() <= 3)
        entry["printed_form_refuted"].push_back(show("refutes the printed form:", example));
    }
    if (claim.failure)
      entry["failure"] = show("FAILED; the smallest instance found:", claim.failure.value());
    list.push_back(entry);
  }
  report.text += notes;
}

}  // namespace tdoped::api
