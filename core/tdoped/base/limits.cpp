#include "tdoped/base/limits.h"

#include <cmath>

#include <fmt/format.h>

#include "tdoped/base/errors.h"
#include "tdoped/base/memory.h"

namespace tdoped {

MemoryLimit::MemoryLimit() {
  static const double available = detail::available_bytes();
  bytes_ = 0.8 * available;
}

void MemoryLimit::require(double bytes, const std::string& what) const {
  if (allows(bytes)) return;
  throw LimitError(fmt::format("{} needs {}, over the memory limit of {}", what,
                               detail::size_in_words(bytes), detail::size_in_words(bytes_)));
}

double vector_bytes(int qubits, double count) { return count * std::ldexp(16.0, qubits); }

double frame_bytes(int modes, double count) { return count * 32.0 * modes * modes; }

}  // namespace tdoped
