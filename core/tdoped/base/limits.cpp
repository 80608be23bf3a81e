#include "tdoped/base/limits.h"

#include <algorithm>
#include <cmath>
#include <fstream>

#include <fmt/core.h>
#include <sys/resource.h>
#include <unistd.h>

#include "tdoped/base/errors.h"

namespace tdoped {
namespace {

double available_bytes() {
  const auto page = static_cast<double>(sysconf(_SC_PAGESIZE));
  double bytes = static_cast<double>(sysconf(_SC_PHYS_PAGES)) * page;
  if (double group = 0; std::ifstream("/sys/fs/cgroup/memory.max") >> group) {
    bytes = std::min(bytes, group);
  }
  if (rlimit limit{}; getrlimit(RLIMIT_AS, &limit) == 0 && limit.rlim_cur != RLIM_INFINITY) {
    double mapped_pages = 0;
    std::ifstream("/proc/self/statm") >> mapped_pages;
    bytes = std::min(bytes, static_cast<double>(limit.rlim_cur) - mapped_pages * page);
  }
  return bytes;
}

std::string describe(double bytes) {
  if (!std::isfinite(bytes)) return "more than 1e300 bytes";
  constexpr double kMega = 1024.0 * 1024.0;
  if (bytes < 1000 * kMega) return fmt::format("{:.3g} MB", bytes / kMega);
  return fmt::format("{:.3g} GB", bytes / (1024 * kMega));
}

}  // namespace

MemoryLimit::MemoryLimit() {
  static const double available = available_bytes();
  bytes_ = 0.8 * available;
}

void MemoryLimit::require(double bytes, const std::string& what) const {
  if (allows(bytes)) return;
  throw LimitError(fmt::format("{} needs {}, over the memory limit of {}", what, describe(bytes),
                               describe(bytes_)));
}

double vector_bytes(int qubits, double count) { return count * std::ldexp(16.0, qubits); }

double frame_bytes(int modes, double count) { return count * 32.0 * modes * modes; }

}  // namespace tdoped
