#pragma once

#include <string>
#include <string_view>

namespace tdoped::detail {

/// Text that JSON and XML can hold: each byte that is not UTF-8, and the non-characters U+FFFE and
/// U+FFFF, become U+FFFD. Control characters stay.
std::string valid_utf8(std::string_view bytes);

}  // namespace tdoped::detail
