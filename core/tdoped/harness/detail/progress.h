#pragma once

#include <chrono>
#include <mutex>
#include <string>

namespace tdoped::detail {

class Stopwatch {
 public:
  [[nodiscard]] double seconds() const {
    return std::chrono::duration<double>(std::chrono::steady_clock::now() - start_).count();
  }

 private:
  std::chrono::steady_clock::time_point start_ = std::chrono::steady_clock::now();
};

/// A bar on standard error if that is a terminal, and otherwise a line every ten seconds.
class Progress {
 public:
  explicit Progress(std::string label) : label_(std::move(label)) {}
  Progress(const Progress&) = delete;
  Progress& operator=(const Progress&) = delete;
  ~Progress();

  /// Any thread may call this.
  void update(double fraction);

 private:
  std::string label_;
  Stopwatch clock_;
  double last_shown_ = 0;
  std::mutex mutex_;
};

}  // namespace tdoped::detail
