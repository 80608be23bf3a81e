#include "parsers.h"
#include "support.h"

#include "tdoped/io/files.h"

namespace tdoped {
namespace {

// Files named seed* are valid. The others once made a parser fail, and must now be read or refused.
TEST(Fuzz, SeedsAreReadAndFindingsDoNoHarm) {
  int seeds = 0;
  for (const auto& file :
       std::filesystem::recursive_directory_iterator(source_path("tests/fuzz/inputs"))) {
    if (!file.is_regular_file()) continue;
    const bool is_seed = file.path().filename().string().starts_with("seed");
    const bool accepted = feed_parser(file.path().parent_path().filename(), read_bytes(file, 1e6));
    EXPECT_TRUE(accepted || !is_seed) << file;
    seeds += is_seed ? 1 : 0;
  }
  EXPECT_GE(seeds, 6);
}

}  // namespace
}  // namespace tdoped
