#include <fmt/format.h>

#include "cli/shell.h"

namespace tdoped {
namespace {

using IdleOptions = Shell;

TEST_F(IdleOptions, EachIsAWarningAndChangesNothingElse) {
  ASSERT_EQ(run(R"(tdoped compress examples/doped.qasm -o s.npz
                   tdoped plan d --modes 6 --nullity 4 --epsilon 0.2
                   tdoped measure d s.npz; tdoped plan d; tdoped measure d s.npz)")
                .status,
            0);
  const std::vector<std::pair<std::string, std::vector<std::string>>> runs{
      {"test d --close 0.01 --far 0.3",
       {"--shots 10", "--budget theorem", "--sampler shots", "--max-core 1"}},
      {"learn d", {"--budget theorem", "--sampler shots", "--tolerance 0.5", "--encoding auto"}},
      {"test s.npz --nullity 4 --close 0.01 --far 0.3 --shots 9", {"--budget theorem"}},
      {"analyze --correlation fixtures/numpy/correlation_single.npy",
       {"--damping 0.1", "--bit-order big", "--max-core 1"}},
      {"analyze s.npz", {"--tolerance 0.5", "--bit-order big"}},
      {"distance s.npz examples/doped.qasm", {"--bit-order big"}},
      {"distance s.npz s.npz", {"--tolerance 0.5"}},
      {"expect s.npz --model tfim --modes 6", {"--tolerance 0.5"}},
      {"compile s.npz", {"--state"}},
      {"compile examples/doped.qasm", {"--flat"}},
      {"ground --model tfim --modes 6", {"--accuracy 0.1", "--tolerance 0.5", "--max-core 1"}},
      {"evolve --model tfim --modes 6 --time 1", {"--tolerance 0.5", "--bit-order big"}},
      {"plan e --modes 3 --nullity 1", {"--readout-error 0.01", "--bit-order big"}}};
  for (const auto& [command, options] : runs) {
    const nlohmann::json plain = tdoped(command);
    for (const std::string& option : options) {
      nlohmann::json result = tdoped(fmt::format("{} {}", command, option));
      EXPECT_THAT(result["warnings"].dump(),
                  HasSubstr(option.substr(0, option.find(' ')) + " has no effect"));
      for (const auto& [key, value] : plain.items()) {
        EXPECT_TRUE(key == "warnings" || result[key] == value) << command << " " << option << key;
      }
    }
  }
}

TEST_F(IdleOptions, ThoseThatWorkAreNone) {
  for (const char* command :
       {"analyze examples/doped.qasm --tolerance 1e-4 --encoding auto --max-core 6",
        "compress fixtures/numpy/vector.npy --bit-order big --tolerance 1e-4",
        "sample examples/doped.qasm --shots 1 --bit-order big",
        "evolve --model tfim --modes 3 --time 1 --initial 001 --bit-order big",
        "compile examples/doped.qasm --flat -o flat.qasm",
        "test examples/doped.qasm --nullity 4 --close 0.01 --far 0.3 --budget theorem"}) {
    EXPECT_FALSE(tdoped(command).contains("warnings")) << command;
  }
}

}  // namespace
}  // namespace tdoped
