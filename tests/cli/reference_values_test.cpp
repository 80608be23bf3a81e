// Against values from an independent NumPy and SciPy computation.
#include <cstdlib>

#include "cli/shell.h"

#include "tdoped/io/files.h"

namespace tdoped {
namespace {

using nlohmann::json;

class ReferenceValues : public Shell {
 protected:
  static json expected(const std::string& name) {
    return json::parse(read_text(source_path("tests/fixtures/hamiltonians/expected.json")))
        .at(name);
  }

  static void expect_spectrum(const json& found, const json& wanted, double tolerance) {
    for (const char* key : {"normal_eigenvalues", "occupations"}) {
      EXPECT_LE(largest_difference(found[key], wanted[key]), tolerance) << key;
    }
  }

  [[nodiscard]] json evolved(const std::string& name, const std::string& options) const {
    return tdoped("evolve fixtures/hamiltonians/" + name + " --time " +
                  expected(name)["time"].dump() + options)["points"]
        .back();
  }
};

TEST_F(ReferenceValues, DynamicsAt14Modes) {
  for (const char* name : {"tfim_14.data", "expander_14.txt"}) {
    expect_spectrum(evolved(name, " --step 0.3"), expected(name), 1e-8);
    expect_spectrum(evolved(name, " --engine compressed --tolerance 1e-9"), expected(name), 1e-8);
  }
}

TEST_F(ReferenceValues, DynamicsAt1000Modes) {
  for (const auto& [name, options, tolerance] :
       {std::tuple("tfim_1000.data", "", 1e-6),
        std::tuple("expander_1000.txt", " --tolerance 2e-3", 1e-4)}) {
    const std::vector<double> values = evolved(name, options)["normal_eigenvalues"];
    const Spectrum spectrum{Eigen::Map<const RealVector>(values.data(), 1000)};
    EXPECT_NEAR(spectrum.distance_upper(4), expected(name)["truncation_error_t4"], tolerance);
  }
}

TEST_F(ReferenceValues, AndersonGroundStates) {
  for (const char* input :
       {"fixtures/hamiltonians/anderson_12.data", "fixtures/hamiltonians/anderson_12_complex.data",
        "--model anderson --modes 12"}) {
    const json found = tdoped(std::string("ground ") + input);
    EXPECT_NEAR(found["energy"], expected("anderson_12.data")["energy"], 1e-9);
    EXPECT_EQ(found["degeneracy"], 1);
    expect_spectrum(found, expected("anderson_12.data"), 1e-8);
  }
}

// TDOPED_INPUTS names a folder with circuits/ and expected.json.
TEST_F(ReferenceValues, PublicCircuits) {
  const char* inputs = std::getenv("TDOPED_INPUTS");
  if (inputs == nullptr) GTEST_SKIP() << "TDOPED_INPUTS is not set";
  std::filesystem::create_directory_symlink(std::filesystem::path(inputs) / "circuits",
                                            folder / "circuits");
  const json all = json::parse(read_text(std::filesystem::path(inputs) / "expected.json"));
  int tested = 0;
  for (const auto& [name, wanted] : all.items()) {
    if (!name.starts_with("circuits/")) continue;
    const bool large = name.ends_with("trotter1.qasm");
    const json found =
        tdoped("analyze " + name + (large ? " --tolerance 0.05 --memory-limit 4G" : ""));
    expect_spectrum(found, wanted, large ? 2 * found["error_bound"].get<double>() : 1e-9);
    EXPECT_LE(found["error_bound"], large ? 0.05 : 1e-9);
    if (large) {
      EXPECT_EQ(found["approximate_nullity"], 16);
    }
    ++tested;
  }
  EXPECT_EQ(tested, 8);
  expect_refusal("tdoped analyze circuits/ising_n34.qasm --memory-limit 2G", 3,
                 "at the non-Gaussian gate");
  expect_refusal("tdoped analyze circuits/Simple1dIsingOrder1.qasm", 2,
                 "line 22: 'def' starts a subroutine");
}

}  // namespace
}  // namespace tdoped
