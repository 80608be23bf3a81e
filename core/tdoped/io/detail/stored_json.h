#pragma once

#include <fmt/core.h>
#include <nlohmann/json.hpp>

#include "tdoped/io/detail/text.h"
#include "tdoped/io/files.h"

namespace tdoped::detail {

/// Runs `read` on a JSON file whose `format_version` is from 1 to `newest`.
template <class Read>
auto reading_json(const std::filesystem::path& path, int newest, const Read& read) {
  const std::string text = read_text(path);
  return naming(path, [&] {
    try {
      const auto stored = nlohmann::json::parse(text);
      if (const int version = stored.at("format_version"); version < 1 || version > newest) {
        throw InputError(fmt::format("its format version is {}, and this tdoped reads version {}{}",
                                     version, newest, newest > 1 ? " and earlier" : ""));
      }
      return read(stored);
    } catch (const nlohmann::json::exception& error) {
      throw InputError(fmt::format("it is damaged: {:.200}", error.what()));
    }
  });
}

}  // namespace tdoped::detail
