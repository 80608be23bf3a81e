#pragma once

#include "tdoped/io/files.h"
#include "tdoped/states/sampling.h"

namespace tdoped {

/// A JSON object or two CSV columns, with keys of `width` bits. docs/formats.md lists the forms.
Counts read_counts(const std::filesystem::path& path, int width,
                   BitOrder order = BitOrder::kLittle);
Counts parse_counts(std::string_view text, int width, BitOrder order = BitOrder::kLittle);

/// The counts with their keys in the given order. It is its own inverse.
Counts in_bit_order(const Counts& counts, BitOrder order);

/// A JSON object.
std::string format_counts(const Counts& counts);

}  // namespace tdoped
