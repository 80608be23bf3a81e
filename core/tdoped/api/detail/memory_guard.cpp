// The linker sends the allocations of tdoped's code here (see ../CMakeLists.txt). They are only
// added up, and the process is measured when the sum has used up the room that was last seen.
#include "tdoped/api/detail/memory_guard.h"

#include <algorithm>
#include <atomic>
#include <cmath>
#include <exception>
#include <mutex>
#include <new>
#include <thread>
#include <utility>

#include <dlfcn.h>
#include <fmt/format.h>
#include <malloc.h>

#include "tdoped/base/interrupt.h"
#include "tdoped/base/memory.h"

namespace tdoped::api {
namespace {

constexpr double kMegabyte = 1 << 20;
/// A thread adds up so many bytes before it shares the sum.
constexpr std::size_t kBatch = 1 << 16;

#ifdef __SANITIZE_ADDRESS__
constexpr bool kCanMeasure = false;  // Most of the memory is then the sanitizer's.
#else
constexpr bool kCanMeasure = true;
#endif

/// The result of mallinfo2(), which the headers of a glibc before 2.33 do not declare.
struct HeapCounts {
  std::size_t arena, ordblks, smblks, hblks, hblkhd, usmblks, fsmblks, uordblks, fordblks, keepcost;
};

/// Unlike the resident pages, this counts an array that is not yet written. It is 0 if the glibc
/// that runs the program is too old, whichever one it was built for.
double allocated_bytes() {
  static const auto count_heap =
      reinterpret_cast<HeapCounts (*)()>(dlsym(RTLD_DEFAULT, "mallinfo2"));
  if (count_heap == nullptr) return 0;
  const HeapCounts heap = count_heap();
  return static_cast<double>(heap.uordblks + heap.hblkhd);
}

struct Ledger {
  std::mutex mutex;
  std::atomic<bool> is_open = false;
  std::atomic<double> room = 0;
  double most_growth = 0;
  double allocated_before = 0;
  double resident_before = 0;
  bool interrupts = false;
  std::atomic<bool> has_failed = false;

  [[nodiscard]] double room_now() const {
    return most_growth - std::max(allocated_bytes() - allocated_before,
                                  detail::resident_bytes() - resident_before);
  }

  bool measures_room_for(double bytes) {
    const std::scoped_lock lock(mutex);
    if (!is_open) return true;
    double left = room_now() - bytes;
    if (left < 0 && malloc_trim(0) == 1) left = room_now() - bytes;
    // Other libraries allocate unseen, so the next look comes well before the room is gone.
    room = std::max(left / 8, kMegabyte);
    if (left >= 0) return true;
    has_failed = true;
    if (interrupts) detail::interrupt_requested = true;
    return false;
  }
};

constinit Ledger ledger;

bool may_allocate(std::size_t bytes) {
  constinit thread_local std::size_t batch = 0;
  batch += bytes;
  if (batch < kBatch) return true;
  const auto sum = static_cast<double>(std::exchange(batch, 0));
  // A destructor that fails on the way out would end the process.
  return !ledger.is_open || (ledger.room -= sum) >= 0 || std::uncaught_exceptions() > 0 ||
         ledger.measures_room_for(static_cast<double>(bytes));
}

}  // namespace

MemoryGuard::MemoryGuard(const MemoryLimit& limit, bool interrupts) : limit_(limit) {
  const std::scoped_lock lock(ledger.mutex);
  counts_ = kCanMeasure && !ledger.is_open;
  if (!counts_) return;
  // For the stacks, the BLAS's buffers and all the small things that no estimate counts.
  const double allowance = (12 + 2.0 * std::thread::hardware_concurrency()) * kMegabyte;
  ledger.most_growth = limit.bytes() + allowance;
  ledger.room = ledger.most_growth / 8;
  ledger.allocated_before = allocated_bytes();
  ledger.resident_before = detail::resident_bytes();
  ledger.interrupts = interrupts;
  ledger.has_failed = false;
  ledger.is_open = true;
}

MemoryGuard::~MemoryGuard() {
  if (!counts_) return;
  const std::scoped_lock lock(ledger.mutex);
  ledger.is_open = false;
  if (ledger.has_failed && ledger.interrupts) detail::interrupt_requested = false;
}

void MemoryGuard::require_no_failure(const std::string& what) const {
  if (!counts_ || !ledger.has_failed) return;
  throw LimitError(fmt::format("{} needs more than the memory limit of {}", what,
                               detail::size_in_words(limit_.bytes())));
}

}  // namespace tdoped::api

// NOLINTBEGIN(bugprone-reserved-identifier,readability-identifier-naming,misc-use-internal-linkage)
extern "C" {

void* __real_malloc(std::size_t bytes);
void* __real_calloc(std::size_t count, std::size_t bytes);
void* __real_realloc(void* old, std::size_t bytes);
void* __real__Znwm(std::size_t bytes);  // operator new

void* __wrap_malloc(std::size_t bytes) {
  return tdoped::api::may_allocate(bytes) ? __real_malloc(bytes) : nullptr;
}

void* __wrap_calloc(std::size_t count, std::size_t bytes) {
  return tdoped::api::may_allocate(count * bytes) ? __real_calloc(count, bytes) : nullptr;
}

void* __wrap_realloc(void* old, std::size_t bytes) {
  const std::size_t more = bytes - std::min(bytes, malloc_usable_size(old));
  return tdoped::api::may_allocate(more) ? __real_realloc(old, bytes) : nullptr;
}

void* __wrap__Znwm(std::size_t bytes) {
  if (!tdoped::api::may_allocate(bytes)) throw std::bad_alloc();
  return __real__Znwm(bytes);
}
}
// NOLINTEND(bugprone-reserved-identifier,readability-identifier-naming,misc-use-internal-linkage)
