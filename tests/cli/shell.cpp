#include "cli/shell.h"

#include <cstdlib>

#include <fmt/format.h>
#include <sys/wait.h>

#include "tdoped/io/files.h"

namespace tdoped {

Shell::Shell() {
  std::filesystem::create_directory_symlink(source_path("examples"), folder / "examples");
  std::filesystem::create_directory_symlink(source_path("tests/fixtures"), folder / "fixtures");
}

Finished Shell::run(const std::string& commands) const {
  folder.write(".script", commands);
  const std::string line = fmt::format("cd '{}' && PATH='{}':$PATH bash -e .script >.out 2>.err",
                                       (folder / "").string(), TDOPED_BINARY_DIR);
  const int status = std::system(line.c_str());  // NOLINT(bugprone-command-processor)
  return {WEXITSTATUS(status), read_bytes(folder / ".out", 1e9), read_bytes(folder / ".err", 1e9)};
}

nlohmann::json Shell::tdoped(const std::string& arguments, int status) const {
  const Finished finished = run("tdoped " + arguments + " --json");
  EXPECT_EQ(finished.status, status) << arguments << "\n" << finished.err;
  return nlohmann::json::parse(finished.out);
}

void Shell::expect_refusal(const std::string& commands, int status,
                           const std::string& message) const {
  const Finished finished = run(commands);
  EXPECT_EQ(finished.status, status) << commands;
  EXPECT_THAT(finished.err, HasSubstr(message)) << commands;
}

double largest_difference(const nlohmann::json& a, const nlohmann::json& b) {
  double largest = a.size() == b.size() && !a.empty() ? 0 : HUGE_VAL;
  for (std::size_t i = 0; i < std::min(a.size(), b.size()); ++i) {
    largest = std::max(largest, std::abs(a[i].get<double>() - b[i].get<double>()));
  }
  return largest;
}

}  // namespace tdoped
