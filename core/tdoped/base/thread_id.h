#pragma once

#include <sys/syscall.h>
#include <unistd.h>

namespace tdoped::detail {

/// gettid(), which a glibc before 2.30 lacks.
inline long thread_id() { return syscall(SYS_gettid); }

inline bool on_main_thread() { return thread_id() == getpid(); }

}  // namespace tdoped::detail
