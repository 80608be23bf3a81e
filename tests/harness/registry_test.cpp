#include "tdoped/harness/detail/registry.h"

#include <algorithm>

#include "support.h"

#include "tdoped/harness/detail/claim_runner.h"

namespace tdoped {
namespace {

// Google Test asks for the values after main has started, so every claim is registered by then.
class EveryClaim : public testing::TestWithParam<const Claim*> {};

TEST_P(EveryClaim, StandsAndRefutesItsControl) {
  const detail::ClaimResult result =
      detail::check_claims({GetParam()}, {.seed = 2, .cases = 30})[0];
  EXPECT_NE(result.verdict(), "failed") << result.failure.value_or(detail::Counterexample{}).token;
  EXPECT_TRUE(result.refuted("control"));
  EXPECT_NE(GetParam()->statement, "");
}

INSTANTIATE_TEST_SUITE_P(Claims, EveryClaim, testing::ValuesIn(detail::find_claims()),
                         [](const auto& entry) {
                           std::string name = entry.param->id;
                           std::replace(name.begin(), name.end(), '-', '_');
                           return name;
                         });

TEST(Experiments, TheQuickProfileComputesSomeOfThePaperUnits) {
  for (const Experiment* experiment : detail::find_experiments()) {
    const Table units{sweep(experiment->settings, experiment->swept)};
    for (const Record& unit :
         sweep(experiment->settings.with(experiment->quick), experiment->swept)) {
      ASSERT_EQ(units.where(unit).rows.size(), 1) << experiment->id << " " << unit.to_string();
    }
  }
}

TEST(Findings, AProbabilityIsRefutedOnlyByOverwhelmingEvidence) {
  for (int failures = 0; failures <= 100; ++failures) {
    std::vector<double> errors(100, 0.5);
    std::fill_n(errors.begin(), failures, 2);
    Findings findings;
    findings.probably("errors", errors, 1, 0.05);
    findings.rarely("failures", failures, 100, 0.05);
    // P(Binomial(100, 0.05) >= 29) is 7e-15, and from 28 it is 5e-14.
    EXPECT_EQ(findings.all()[0].holds(), failures < 29) << failures;
    EXPECT_EQ(findings.all()[1].holds(), failures < 29) << failures;
  }
  EXPECT_THROW(Findings().rarely("too few", 0, 3, 0.05), std::logic_error);
}

TEST(Table, NumbersAreNormalisedAndBitStringsKept) {
  const Table table =
      Table::from_csv(Table{{{{"bits", "001100110011"}, {"copies", "1e3"}}}}.to_csv());
  EXPECT_EQ(table.where({{"copies", 1000}}).rows.at(0).text("bits"), "001100110011");
}

TEST(Statistics, QuantilesAndFits) {
  EXPECT_DOUBLE_EQ(median({4, 1, 2, 3}), 2.5);
  EXPECT_NEAR(fit_exponent({1, 2, 4}, {3, 24, 192}), 3, 1e-12);
  EXPECT_NEAR(fit_base({0, 1, 3}, {2, 10, 250}), 5, 1e-12);
  EXPECT_NEAR(fit_polynomial({1, 2, 3, 4}, {6, 17, 34, 57}, 2)[0], 1, 1e-11);
}

}  // namespace
}  // namespace tdoped
