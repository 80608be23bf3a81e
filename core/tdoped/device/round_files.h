// Writing a round's circuits into a measurement folder.
#pragma once

#include "tdoped/device/folder.h"
#include "tdoped/device/storage.h"
#include "tdoped/io/file_lock.h"

namespace tdoped::detail {

/// Whoever writes to the folder holds it.
inline FileLock lock_on(const std::filesystem::path& folder) { return FileLock(folder / ".lock"); }

/// Whether there is a file of counts, which is not read.
inline bool has_counts(const std::filesystem::path& folder, const std::string& circuit) {
  return exists(folder / (circuit + ".counts.json")) || exists(folder / (circuit + ".counts.csv"));
}

/// Throws a LimitError, with the remedy, unless a file of counts can hold that many.
void require_countable(Shots shots, const std::string& remedy);

/// Writes the circuits, and then the plan. A round that `is_new` has its cx recorded there.
NextRound write_round(const std::filesystem::path& folder, StoredPlan& plan, int round,
                      bool is_new);

}  // namespace tdoped::detail
