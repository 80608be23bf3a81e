#include "tdoped/harness/detail/progress.h"

#include <algorithm>
#include <cstdio>

#include <fmt/core.h>
#include <unistd.h>

namespace tdoped::detail {

Progress::~Progress() {
  if (last_shown_ > 0 && isatty(STDERR_FILENO) != 0) std::fputs("\r\033[K", stderr);
}

void Progress::update(double fraction) {
  const std::scoped_lock lock(mutex_);
  const bool terminal = isatty(STDERR_FILENO) != 0;
  const double now = clock_.seconds();
  if (now < last_shown_ + (terminal ? 0.1 : 10)) return;
  last_shown_ = now;
  const std::string done(static_cast<std::size_t>(30 * std::clamp(fraction, 0.0, 1.0)), '#');
  std::fputs(
      terminal ? fmt::format("\r{} [{:.<30}] {:3.0f}% {:.0f} s", label_, done, 100 * fraction, now)
                     .c_str()
               : fmt::format("{}: {:.0f}% after {:.0f} s\n", label_, 100 * fraction, now).c_str(),
      stderr);
}

}  // namespace tdoped::detail
