#include "tdoped/harness/output/tool.h"

#include <algorithm>
#include <array>
#include <cstdlib>
#include <cstring>
#include <sstream>
#include <vector>

#include <fcntl.h>
#include <fmt/format.h>
#include <spawn.h>
#include <sys/wait.h>
#include <unistd.h>

#include "tdoped/io/files.h"

namespace tdoped::detail {
namespace {

namespace fs = std::filesystem;

class TemporaryFolder {
 public:
  TemporaryFolder() {
    std::string pattern = fs::temp_directory_path() / "tdoped-XXXXXX";
    if (mkdtemp(pattern.data()) == nullptr) {
      throw InputError(fmt::format("{}: cannot create: {}", pattern, std::strerror(errno)));
    }
    path_ = pattern;
  }
  TemporaryFolder(const TemporaryFolder&) = delete;
  TemporaryFolder& operator=(const TemporaryFolder&) = delete;
  ~TemporaryFolder() {
    std::error_code ignored;
    fs::remove_all(path_, ignored);
  }
  fs::path operator/(const char* name) const { return path_ / name; }

 private:
  fs::path path_;
};

}  // namespace

bool Tool::is_installed() const {
  const char* path = std::getenv("PATH");
  std::istringstream folders(path != nullptr ? path : "/bin:/usr/bin");
  for (std::string folder; std::getline(folders, folder, ':');) {
    const fs::path file = fs::path(folder) / program;
    if (access(file.c_str(), X_OK) == 0 && !is_directory(file)) return true;
  }
  return false;
}

// No shell is involved, and no file name is in the script. The picture comes through a pipe, so a
// full disk cannot cut it short unnoticed.
std::string drawn_by(const Tool& tool, const char* flag,
                     const std::function<void(const fs::path&)>& write_script) {
  const TemporaryFolder folder;
  write_script(folder / "script");
  std::array<int, 2> ends{};
  if (pipe2(ends.data(), O_CLOEXEC) != 0) throw InputError(std::strerror(errno));
  std::vector<std::string> words{tool.program, flag, folder / "script"};
  std::vector<char*> arguments(words.size() + 1);
  std::ranges::transform(words, arguments.begin(), [](std::string& word) { return word.data(); });
  posix_spawn_file_actions_t actions;
  posix_spawn_file_actions_init(&actions);
  posix_spawn_file_actions_adddup2(&actions, ends[1], STDOUT_FILENO);
  posix_spawn_file_actions_addopen(&actions, STDERR_FILENO, (folder / "log").c_str(),
                                   O_WRONLY | O_CREAT, 0600);
  pid_t child = 0;
  const int error =
      posix_spawnp(&child, arguments[0], &actions, nullptr, arguments.data(), environ);
  posix_spawn_file_actions_destroy(&actions);
  close(ends[1]);

  std::string picture;
  std::array<char, 65536> block{};
  for (ssize_t count = 0; (count = read(ends[0], block.data(), block.size())) != 0;) {
    if (count < 0 && errno != EINTR) break;
    if (count > 0) picture.append(block.data(), count);
  }
  close(ends[0]);
  if (error != 0) {
    throw InputError(fmt::format("cannot run {} ({}); install the package {}", words[0],
                                 std::strerror(error), tool.package));
  }
  int status = -1;
  while (waitpid(child, &status, 0) < 0 && errno == EINTR) continue;
  if (status != 0 || picture.empty())
    throw InputError(words[0] + " failed: " + read_bytes(folder / "log", kMaxTextBytes));
  return picture;
}

}  // namespace tdoped::detail
