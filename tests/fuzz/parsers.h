#pragma once

#include <string>

namespace tdoped {

/// Feeds bytes to the parser named by a folder of inputs/. Returns whether it accepted them. A
/// parser may refuse with an InputError or a LimitError; anything else is a fault.
bool feed_parser(const std::string& parser, const std::string& bytes);

}  // namespace tdoped
