// What a front needs besides the commands: the process, progress, and the reading of words.
#pragma once

#include "tdoped/harness/detail/cluster.h"
#include "tdoped/harness/detail/progress.h"
#include "tdoped/io/detail/text.h"

namespace tdoped::commands {

using detail::Cluster;
using detail::excerpt;
using detail::parse_number;
using detail::Progress;
using detail::trimmed;

/// Throws an InputError if TDOPED_KERNELS names kernels that cannot run here.
void require_kernels();

void use_threads(int count);

}  // namespace tdoped::commands
