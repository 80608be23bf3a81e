#include "cli/shell.h"

namespace tdoped {
namespace {

using QuenchCommands = Shell;

TEST_F(QuenchCommands, ASavedStateGoesOnWhereItStoppedAndKeepsItsBound) {
  const std::string evolve = "evolve --model tfim --modes 100 ";
  const double first = tdoped(evolve + "--time 0.2 --tolerance 1e-2 -o half.npz")["error_bound"];
  const auto second = tdoped(evolve + "--time 0.2 --tolerance 1e-4 --initial half.npz -o end.npz");
  EXPECT_GT(first, 1e-4);
  EXPECT_GT(second["points"][0]["error_bound"], first);
  EXPECT_GT(second["error_bound"], first);
  EXPECT_LE(second["error_bound"], first + 1e-4);
  ASSERT_EQ(run("tdoped " + evolve + "--time 0.4 -o whole.npz").status, 0);
  EXPECT_LE(tdoped("distance end.npz whole.npz")["trace_distance"], first + 1.01e-4);
  expect_refusal("tdoped " + evolve + "--time 1 --initial absent.npz", 2, "or a file");
}

TEST_F(QuenchCommands, TheSpinOrderNumbersAnFcidumpsModes) {
  folder.write("dimer", "&FCI NORB=2/\n-1 1 2 0 0\n");
  for (const auto& [order, target] : {std::pair{"interleaved", 2}, {"blocked", 1}}) {
    const auto result = tdoped(
        std::string("evolve dimer --initial 0001 --time 1.5707963268 --spin-order ") + order);
    EXPECT_NEAR(result["points"][0]["occupations"][target], 1, 1e-9);
    EXPECT_THAT(result["warnings"].dump(), HasSubstr("dimer: there is no constant"));
  }
}

}  // namespace
}  // namespace tdoped
