#include "tdoped/base/progress.h"

#include <algorithm>
#include <cstdio>

#include <fmt/format.h>
#include <unistd.h>

#include "tdoped/base/interrupt.h"

tdoped::Console& tdoped::console() {
  static Console current{[](const std::string& text) noexcept { std::fputs(text.c_str(), stderr); },
                         []() noexcept { return isatty(STDERR_FILENO) != 0; }};
  return current;
}

namespace tdoped::detail {

void Progress::clear() {
  if (bar_width_ > 0) console().write('\r' + std::string(bar_width_, ' ') + '\r');
  bar_width_ = 0;
}

void Progress::update(double fraction) {
  constexpr double kQuietSeconds = 0.5;
  check_interrupt();
  const std::scoped_lock lock(mutex_);
  const double now = clock_.seconds();
  if (now < std::max(kQuietSeconds, last_shown_ + 0.1)) return;
  if (console().redraws()) {
    const std::string done(static_cast<std::size_t>(30 * std::clamp(fraction, 0.0, 1.0)), '#');
    const std::string bar =
        fmt::format("\r{} [{:.<30}] {:3.0f}% {:.0f} s", label_, done, 100 * fraction, now);
    bar_width_ = bar.size() - 1;
    console().write(bar);
  } else if (now >= last_line_ + 10) {
    last_line_ = now;
    console().write(fmt::format("{}: {:.0f}% after {:.0f} s\n", label_, 100 * fraction, now));
  }
  last_shown_ = now;
}

}  // namespace tdoped::detail
