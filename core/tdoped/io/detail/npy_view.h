#pragma once

#include <string>
#include <string_view>

namespace tdoped::detail {

/// An array in the caller's memory, with the header that its .npy file would have.
struct NpyView {
  std::string header;
  std::string_view data;

  [[nodiscard]] std::string bytes() const {
    std::string whole;
    whole.reserve(header.size() + data.size());
    whole.append(header).append(data);
    return whole;
  }
};

}  // namespace tdoped::detail
