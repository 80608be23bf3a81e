#pragma once

#include <cstdint>

#include <sys/mman.h>

#include "tdoped/base/types.h"

namespace tdoped::detail {

/// Large pages save most of the cost of first touching, and of striding through, a long vector.
inline void use_large_pages([[maybe_unused]] void* data, [[maybe_unused]] Index bytes) {
#ifdef MADV_HUGEPAGE
  if (bytes < (1 << 22)) return;
  const auto to_page = static_cast<Index>(-reinterpret_cast<std::uintptr_t>(data) % 4096);
  madvise(static_cast<char*>(data) + to_page, bytes - 4096, MADV_HUGEPAGE);
#endif
}

}  // namespace tdoped::detail
