#pragma once

#include <filesystem>
#include <functional>
#include <string>

namespace tdoped::detail {

/// A program that draws.
struct Tool {
  const char* program;
  const char* package;

  /// Whether it is in PATH.
  [[nodiscard]] bool is_installed() const;
};

inline constexpr Tool kGnuplot{"gnuplot", "gnuplot (gnuplot-nox on Debian)"};
inline constexpr Tool kGraphviz{"dot", "graphviz"};

/// The picture that it prints, given a flag and the file of a script. If it is missing or fails,
/// an InputError names its package or quotes its messages.
std::string drawn_by(const Tool& tool, const char* flag,
                     const std::function<void(const std::filesystem::path&)>& write_script);

}  // namespace tdoped::detail
