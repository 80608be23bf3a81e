#include "tdoped/io/files.h"

#include <cerrno>
#include <cstring>
#include <fstream>

#include <fcntl.h>
#include <fmt/format.h>
#include <sys/stat.h>
#include <unistd.h>

#include "tdoped/base/errors.h"
#include "tdoped/base/thread_id.h"
#include "tdoped/io/text/text.h"

namespace tdoped {
namespace {

namespace fs = std::filesystem;

[[noreturn]] void fail_to_write(const fs::path& path) {
  const int cause = errno;
  const std::string message =
      fmt::format("{}: cannot write: {}", path.string(), std::strerror(cause));
  if (cause == EPIPE) throw BrokenPipe(message);
  throw InputError(message);
}

TextSink sink_to(int descriptor, const fs::path& name) {
  return [descriptor, name](std::string_view piece) {
    while (!piece.empty()) {
      const ssize_t written = write(descriptor, piece.data(), piece.size());
      if (written < 0 && errno != EINTR) fail_to_write(name);
      piece.remove_prefix(std::max<ssize_t>(written, 0));
    }
  };
}

/// Whether it is /proc/self/fd/N, by any way there, such as /dev/fd.
bool names_a_descriptor(const fs::path& path) {
  std::error_code ignored;
  return fs::equivalent(path.parent_path(), "/proc/self/fd", ignored) &&
         fs::is_symlink(path, ignored);
}

/// Where the links from `path` lead, even if no file is there yet.
fs::path end_of_links(fs::path path) {
  std::error_code ignored;
  for (int links = 0; fs::is_symlink(path, ignored) && !names_a_descriptor(path); ++links) {
    errno = ELOOP;
    if (links == 40) fail_to_write(path);
    path = path.parent_path() / fs::read_symlink(path);
  }
  return path;
}

/// A finished copy of the contents beside the target, under a hidden name that it removes again.
/// Where the file system allows, it has no name until it is whole, so a kill leaves no torn file.
class StagedFile {
 public:
  explicit StagedFile(const fs::path& target) : target_(target) {
    folder_ = target.has_parent_path() ? target.parent_path() : ".";
    hidden_ =
        folder_ / fmt::format(".tdoped-{}-{}-{}.tmp", host_name(), getpid(), detail::thread_id());
  }
  StagedFile(const StagedFile&) = delete;
  StagedFile& operator=(const StagedFile&) = delete;
  ~StagedFile() {
    if (descriptor_ >= 0) close(descriptor_);
    unlink(hidden_.c_str());
  }

  void fill(const std::function<void(const TextSink&)>& produce) {
    std::error_code ignored;  // A folder that cannot be made shows when the file is opened.
    fs::create_directories(folder_, ignored);
    unlink(hidden_.c_str());
    if (access("/proc/self/fd", F_OK) == 0) {
      descriptor_ = open(folder_.c_str(), O_TMPFILE | O_WRONLY | O_CLOEXEC, 0666);
    }
    const bool nameless = descriptor_ >= 0;
    if (!nameless)
      descriptor_ = open(hidden_.c_str(), O_CREAT | O_EXCL | O_WRONLY | O_CLOEXEC, 0666);
    check(descriptor_ >= 0);
    take_over_permissions();
    produce(sink_to(descriptor_, target_));
    check(fdatasync(descriptor_) == 0);
    if (!nameless) return;
    const std::string self = fmt::format("/proc/self/fd/{}", descriptor_);
    check(linkat(AT_FDCWD, self.c_str(), AT_FDCWD, hidden_.c_str(), AT_SYMLINK_FOLLOW) == 0);
  }

  void replace_target() const { check(rename(hidden_.c_str(), target_.c_str()) == 0); }

  [[nodiscard]] bool create_target() const {
    if (link(hidden_.c_str(), target_.c_str()) == 0) return true;
    if (fs::exists(fs::symlink_status(target_))) return false;
    replace_target();  // The file system has no hard links.
    return true;
  }

 private:
  static std::string host_name() {
    std::string name(64, '\0');
    gethostname(name.data(), name.size() - 1);
    return name.substr(0, name.find('\0'));
  }

  void check(bool success) const {
    if (!success) fail_to_write(target_);
  }

  /// Those of the file that it replaces. Only root may give a file away.
  void take_over_permissions() const {
    struct stat old{};
    if (stat(target_.c_str(), &old) != 0) return;
    const bool same_group = fchown(descriptor_, old.st_uid, old.st_gid) == 0 ||
                            fchown(descriptor_, static_cast<uid_t>(-1), old.st_gid) == 0;
    fchmod(descriptor_, old.st_mode & (same_group ? 0777U : 0707U));
  }

  fs::path target_;
  fs::path folder_;
  fs::path hidden_;
  int descriptor_ = -1;
};

}  // namespace

std::string read_bytes(const fs::path& path, double most_bytes) {
  std::error_code error;
  if (fs::is_directory(path, error)) throw InputError(path.string() + ": is a folder, not a file");
  std::ifstream file(path, std::ios::binary);
  if (!file)
    throw InputError(fmt::format("{}: cannot read: {}", path.string(), std::strerror(errno)));
  const auto require_room = [&](std::uintmax_t size) {
    if (static_cast<double>(size) <= most_bytes) return;
    throw LimitError(fmt::format("{}: the file is over the limit of {:.0f} MB", path.string(),
                                 most_bytes / (1024 * 1024)));
  };
  std::string bytes;
  if (const std::uintmax_t size = fs::file_size(path, error); !error) {
    require_room(size);
    bytes.reserve(size);
  }
  std::string block(1U << 16U, '\0');
  while (file.read(block.data(), std::ssize(block)).gcount() > 0) {
    bytes.append(block, 0, file.gcount());
    require_room(bytes.size());
  }
  if (file.bad()) throw InputError(path.string() + ": cannot read to the end");
  return bytes;
}

std::string read_text(const fs::path& path) {
  std::string bytes = read_bytes(path, kMaxTextBytes);
  return detail::naming(path, [&] { return detail::decode_text(std::move(bytes)); });
}

void write_atomically(const fs::path& path, std::string_view contents) {
  stream_atomically(path, [&](const TextSink& sink) { sink(contents); });
}

void stream_atomically(const fs::path& path, const std::function<void(const TextSink&)>& produce) {
  const fs::path target = end_of_links(path);
  if (names_a_descriptor(target)) {  // As /dev/stdout: whoever opened it may be appending.
    produce(sink_to(std::stoi(target.filename()), path));
    return;
  }
  if (std::error_code ignored; fs::is_other(fs::status(target, ignored))) {  // A pipe or a device.
    std::ofstream file(target, std::ios::binary);
    produce([&](std::string_view piece) {
      if (!(file << piece << std::flush)) fail_to_write(path);
    });
    return;
  }
  StagedFile staged(target);
  staged.fill(produce);
  staged.replace_target();
}

bool write_if_absent(const fs::path& path, std::string_view contents) {
  StagedFile staged(path);
  staged.fill([&](const TextSink& sink) { sink(contents); });
  return staged.create_target();
}

}  // namespace tdoped
