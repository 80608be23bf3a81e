// What the user says is wrong with an input reaches every result.
#include <fmt/format.h>

#include "cli/shell.h"

namespace tdoped {
namespace {

using nlohmann::json;
using testing::Not;

class TrueBounds : public Shell {
 protected:
  /// Saves the example as rough.npz, and returns its error bound.
  [[nodiscard]] double truncate() const {
    return tdoped("compress examples/doped.qasm --tolerance 0.4 -o rough.npz")["error_bound"];
  }
  [[nodiscard]] double distance_to_circuit(const std::string& file) const {
    return tdoped("distance examples/doped.qasm " + file)["trace_distance"];
  }
  void measure_both_rounds(const std::string& what) const {
    const std::string measure = "tdoped measure device --shots 10000000 " + what;
    const Finished finished = run(fmt::format(
        "tdoped plan device --modes 6 --nullity 4; {0}; tdoped plan device; {0}", measure));
    ASSERT_EQ(finished.status, 0) << finished.err;
  }
  static std::string warnings(const json& result) {
    return result.value("warnings", json()).dump();
  }
};

TEST_F(TrueBounds, EveryResultCarriesTheErrorBoundOfItsInput) {
  const double bound = truncate();
  ASSERT_GT(bound, 0.2);
  ASSERT_EQ(run("tdoped plan device --modes 6 --nullity 0").status, 0);
  for (const char* command :
       {"analyze rough.npz", "compress rough.npz", "sample rough.npz --shots 1",
        "distance rough.npz examples/doped.qasm", "learn rough.npz --nullity 4 --epsilon 0.9",
        "test rough.npz --nullity 4 --close 0.01 --far 0.3", "measure device rough.npz --shots 99",
        "test device --close 0.01 --far 0.3"}) {
    EXPECT_GE(tdoped(command)["error_bound"], bound) << command;
  }
  EXPECT_THAT(run("tdoped sample rough.npz --shots 1").err, HasSubstr("rough.npz: it may be 0."));
}

TEST_F(TrueBounds, DistancesToEachNullityAreThoseOfTheStateThatWasMeant) {
  ASSERT_GT(truncate(), 0.2);
  const json exact = tdoped("analyze examples/doped.qasm");
  const json rough = tdoped("analyze rough.npz");
  EXPECT_EQ(rough["nullity"], 0);
  for (int t = 0; t <= 6; ++t) EXPECT_GE(rough["distance_upper"][t], exact["distance_lower"][t]);
}

TEST_F(TrueBounds, ATruncatedStateIsNeitherCertifiedNorClose) {
  ASSERT_GT(truncate(), 0.2);
  for (const char* budget : {"certified", "theorem"}) {
    const json learned =
        tdoped(fmt::format("learn rough.npz --nullity 0 -o out.npz --budget {}", budget), 1);
    EXPECT_EQ(learned["certified"], false);
    EXPECT_THAT(warnings(learned), HasSubstr("the input's own error bound"));
    EXPECT_GE(learned["distance_bound"], distance_to_circuit("out.npz"));
    EXPECT_GE(tdoped("analyze out.npz")["error_bound"], learned["distance_bound"]);
    const json tested = tdoped(
        fmt::format("test rough.npz --nullity 0 --close 0.001 --far 0.2 --budget {}", budget));
    EXPECT_EQ(tested["verdict"], "undecided");
    EXPECT_GT(tested["distance_at_most"], 0.2);
  }
  EXPECT_EQ(tdoped("learn rough.npz --nullity 0 --epsilon 0.55")["certified"], true);
  measure_both_rounds("rough.npz");
  EXPECT_GE(tdoped("learn device -o out.npz", 1)["distance_bound"].get<double>(), 0.2);
}

TEST_F(TrueBounds, TheCertificateAndTheTesterCoverReadOutErrors) {
  for (const char* options : {"--nullity 6 --mixed", "--nullity 4 --mixed", "--nullity 4"}) {
    const json learned =
        tdoped(fmt::format("learn examples/doped.qasm --readout-error 0.03 {}", options));
    EXPECT_EQ(learned["certified"], true) << options;
    EXPECT_LE(learned["true_distance"], learned["distance_bound"]) << options;
  }
  const std::string test = "test examples/doped.qasm --readout-error 0.03 --close 0.01 --far 0.3";
  for (const char* budget : {" --budget certified", " --budget theorem"}) {
    EXPECT_EQ(tdoped(test + " --nullity 4" + budget)["verdict"], "close");
    EXPECT_EQ(tdoped(test + " --nullity 0" + budget)["verdict"], "far");
  }
  expect_refusal("tdoped learn examples/doped.qasm --nullity 4 --readout-error 0.5", 2,
                 "under 0.5");
}

TEST_F(TrueBounds, AFolderKnowsItsReadOutErrorFromTheStandInOrFromTheUser) {
  measure_both_rounds("examples/doped.qasm --readout-error 0.03");
  const json recorded = tdoped("learn device -o out.npz");
  EXPECT_EQ(recorded["certified"], true);
  EXPECT_GE(recorded["distance_bound"], distance_to_circuit("out.npz"));
  EXPECT_THAT(warnings(tdoped("learn device --readout-error 0.01", 1)), HasSubstr("stated differ"));
  ASSERT_EQ(run("mv device/round1_000.errors.json .").status, 0);
  EXPECT_EQ(tdoped("learn device", 1)["distance_bound"], 1);
  ASSERT_EQ(run("rm device/*.errors.json").status, 0);
  EXPECT_NEAR(tdoped("learn device --readout-error 0.03")["distance_bound"],
              recorded["distance_bound"], 1e-9);
  EXPECT_EQ(tdoped("test device --close 0.01 --far 0.3 --readout-error 0.03")["verdict"], "close");
  const json refuted = tdoped("test device --close 0.01 --far 0.3 --readout-error 0.1");
  EXPECT_EQ(refuted["verdict"], "undecided");
  EXPECT_THAT(warnings(refuted), HasSubstr("no state gives"));
  const json noisy = tdoped("learn device --readout-error 0.03 --depolarising 0.01", 1);
  EXPECT_EQ(noisy["certified"], false);
  EXPECT_THAT(warnings(noisy), HasSubstr("gate noise"));
}

TEST_F(TrueBounds, CountsInTheOtherBitOrderAreNoticed) {
  ASSERT_EQ(run(R"(tdoped plan device --modes 6 --nullity 4
                   tdoped measure device examples/doped.qasm --shots 100000 --bit-order big)")
                .status,
            0);
  const std::string test = "test device --close 0.01 --far 0.3";
  EXPECT_THAT(warnings(tdoped(test)), HasSubstr("--bit-order big"));
  EXPECT_THAT(warnings(tdoped(test + " --bit-order big")), Not(HasSubstr("--bit-order")));
  EXPECT_THAT(warnings(tdoped(test + " --bit-order big --nullity 0")),
              Not(HasSubstr("--bit-order")));
  EXPECT_THAT(warnings(tdoped("plan device")), HasSubstr("--bit-order big"));
  EXPECT_THAT(warnings(tdoped("plan device --bit-order big")), HasSubstr("planned anew"));
  ASSERT_EQ(run("tdoped measure device examples/doped.qasm --shots 100000 --bit-order big").status,
            0);
  EXPECT_EQ(tdoped("learn device --bit-order big")["certified"], true);
}

}  // namespace
}  // namespace tdoped
