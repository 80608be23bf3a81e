// The titles and column names above counts in CSV.
#pragma once

#include "tdoped/io/detail/counts_entries.h"
#include "tdoped/io/detail/delimited.h"

namespace tdoped::detail {

using Cells = std::vector<std::string>;

bool names_keys(const std::string& name);
/// Probabilities or per cents.
bool names_shares(const std::string& name);
/// How surely a column of that name holds the counts, from 0 to 3.
int count_rank(const std::string& name);
/// Whether one of several cells names the counts.
bool is_header(const Cells& cells);

/// Removes the leading rows that cannot be entries, and returns the one that names the columns.
Cells take_headings(std::vector<DelimitedRow>& rows, int width, Doubts& doubts);

}  // namespace tdoped::detail
