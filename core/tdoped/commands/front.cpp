#include "tdoped/commands/front.h"

#include <algorithm>

#include <omp.h>

#include "tdoped/base/detail/dispatch.h"

namespace tdoped::commands {

void require_kernels() { detail::active_kernels(); }

void use_threads(int count) {
  constexpr int kMostThreads = 1024;
  omp_set_num_threads(std::min(count, kMostThreads));
}

}  // namespace tdoped::commands
