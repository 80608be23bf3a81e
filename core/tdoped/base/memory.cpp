#include "tdoped/base/memory.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <cstdlib>
#include <fstream>

#include <fcntl.h>
#include <fmt/format.h>
#include <sys/resource.h>
#include <unistd.h>

namespace tdoped::detail {
namespace {

struct Mapped {
  double all = 0;
  double resident = 0;
  double resident_of_files = 0;
  double data = 0;
};

/// It allocates nothing, so an allocator may call it.
Mapped mapped_bytes() {
  std::array<char, 200> text{};
  if (const int file = open("/proc/self/statm", O_RDONLY | O_CLOEXEC); file >= 0) {
    if (read(file, text.data(), text.size() - 1) < 0) text[0] = '\0';
    close(file);
  }
  std::array<double, 6> fields{};
  char* next = text.data();
  for (double& field : fields)
    field = static_cast<double>(std::strtoll(next, &next, 10) * sysconf(_SC_PAGESIZE));
  return {fields[0], fields[1], fields[2], fields[5]};
}

}  // namespace

double group_memory_limit(const std::filesystem::path& root) {
  double least = INFINITY;
  std::ifstream groups(root / "proc/self/cgroup");
  // A line is NUMBER:CONTROLLERS:GROUP, and version 2 names no controller.
  for (std::string number, controllers, name; std::getline(groups, number, ':') &&
                                              std::getline(groups, controllers, ':') &&
                                              std::getline(groups, name);) {
    if (!controllers.empty() && ("," + controllers + ",").find(",memory,") == std::string::npos)
      continue;
    const char* file = controllers.empty() ? "memory.max" : "memory.limit_in_bytes";
    for (auto group = std::filesystem::path(name).relative_path();; group = group.parent_path()) {
      if (double bytes = 0;
          std::ifstream(root / "sys/fs/cgroup" / controllers / group / file) >> bytes)
        least = std::min(least, bytes);
      if (group.empty()) break;
    }
  }
  return least;
}

double available_bytes() {
  const auto left_by = [](auto resource, double taken) {
    rlimit limit{};
    const bool is_set = getrlimit(resource, &limit) == 0 && limit.rlim_cur != RLIM_INFINITY;
    return is_set ? static_cast<double>(limit.rlim_cur) - taken : INFINITY;
  };
  const Mapped mapped = mapped_bytes();
  return std::min({static_cast<double>(sysconf(_SC_PHYS_PAGES) * sysconf(_SC_PAGESIZE)),
                   group_memory_limit(), left_by(RLIMIT_AS, mapped.all),
                   left_by(RLIMIT_DATA, mapped.data)});
}

double resident_bytes() {
  const Mapped mapped = mapped_bytes();
  return mapped.resident - mapped.resident_of_files;
}

std::string size_in_words(double bytes) {
  if (!std::isfinite(bytes)) return "more than 1e300 bytes";
  constexpr double kMega = 1024.0 * 1024.0;
  if (bytes < 1000 * kMega) return fmt::format("{:.3g} MB", bytes / kMega);
  return fmt::format("{:.3g} GB", bytes / (1024 * kMega));
}

}  // namespace tdoped::detail
