#include "commands.h"
#include "harness_outputs.h"

#include "tdoped/harness/detail/cluster.h"
#include "tdoped/harness/detail/registry.h"
#include "tdoped/harness/detail/report.h"

namespace tdoped::cli {
namespace {

constexpr int kPaperCases = 60;
constexpr int kQuickCases = 10;

Output reproduce(const Arguments& arguments) {
  const bool verify = arguments.has("verify");
  const std::filesystem::path out = arguments.text("out");
  const std::filesystem::path stored =
      std::filesystem::exists(out / "results/claims.csv") ? out : ".";
  if (verify)
    Table::read(stored / "results/claims.csv");  // Fails before the work if there is none.

  detail::RunOptions options{.seed = arguments.seed(),
                             .quick = arguments.text("profile") == "quick"};
  std::optional<detail::OutputFolder> folder;
  if (!verify || stored != out) folder.emplace(out, options.seed);
  if (!verify) options.cache = folder.value().cache();
  const auto experiments = detail::run_experiments(detail::find_experiments(), options);
  const auto claims = detail::check_claims(detail::find_claims(),
                                           {.seed = options.seed,
                                            .cases = options.quick ? kQuickCases : kPaperCases,
                                            .cache = options.cache});

  Output output{.json = {{"files", Json::array()}}};
  put_experiments(output, experiments);
  output.text += "\n";
  put_claims(output, claims);
  if (verify && detail::Cluster::rank() == 0) {
    output.warnings = detail::differences_from_stored(stored, experiments, claims);
    output.put("verified", output.warnings.empty());
    if (!output.warnings.empty()) output.status = 1;
  }
  if (folder) {
    folder->write("results/README.md", detail::report(experiments, claims, options));
    folder->add(experiments);
    folder->add(claims);
    finish_folder(output, *folder);
  }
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
