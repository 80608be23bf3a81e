#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <string_view>

#include "tdoped/base/errors.h"

namespace tdoped::detail {

/// UTF-8 with line feeds, from UTF-8, UTF-16 or UTF-32 with any line ends. Typographic spaces,
/// minus signs and quotes become plain ones. Other bytes, as of a legacy code page, pass through.
std::string decode_text(std::string bytes);

std::string_view trimmed(std::string_view text);

/// A finite number that fills the text.
std::optional<double> parse_number(std::string_view text);

/// The start of some input, in quotes and fit for a message.
std::string excerpt(std::string_view text);

/// Runs `read`, and puts the file's name before any error.
template <class Read>
auto naming(const std::filesystem::path& path, const Read& read) {
  try {
    return read();
  } catch (const InputError& error) {
    throw InputError(path.string() + ": " + error.what());
  } catch (const LimitError& error) {
    throw LimitError(path.string() + ": " + error.what());
  }
}

}  // namespace tdoped::detail
