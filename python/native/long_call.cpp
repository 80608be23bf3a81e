#include "long_call.h"

#include <condition_variable>
#include <set>
#include <utility>

#include "console.h"

#include "tdoped/base/thread_id.h"

namespace tdoped::python {
namespace {

struct sigaction python_action;
thread_local int callback_depth = 0;

/// The threads in a Callback, but for the main one. The GIL guards it.
std::multiset<unsigned long>& callback_threads() {
  static std::multiset<unsigned long> threads;
  return threads;
}

void on_ctrl_c(int signal) {
  detail::interrupt_requested = true;
  python_action.sa_handler(signal);
}

void interrupt_callbacks() {
  const py::gil_scoped_acquire gil;
  for (const unsigned long thread : callback_threads())
    PyThreadState_SetAsyncExc(thread, PyExc_KeyboardInterrupt);
}

}  // namespace

CtrlCScope::CtrlCScope() {
  struct sigaction action{};
  if (!detail::on_main_thread() || sigaction(SIGINT, nullptr, &action) != 0) return;
  if ((action.sa_flags & SA_SIGINFO) != 0 || action.sa_handler == SIG_DFL ||
      action.sa_handler == SIG_IGN || action.sa_handler == on_ctrl_c)
    return;
  python_action = action;
  action.sa_handler = on_ctrl_c;
  installed_ = sigaction(SIGINT, &action, nullptr) == 0;
}

CtrlCScope::~CtrlCScope() {
  if (!installed_) return;
  // A function of the user's may have put its own handler there since.
  struct sigaction action{};
  if (sigaction(SIGINT, nullptr, &action) == 0 && action.sa_handler == on_ctrl_c)
    sigaction(SIGINT, &python_action, nullptr);
  detail::interrupt_requested = false;
}

GilReleased::~GilReleased() {
  try {
    PyEval_RestoreThread(state_);
  } catch (...) {
    // Python is exiting, and ends this daemon thread by unwinding it, which would abort here.
    while (true) pause();
  }
}

Callback::Callback() {
  ++callback_depth;
  if (!detail::on_main_thread()) callback_threads().insert(PyThread_get_thread_ident());
}

Callback::~Callback() {
  --callback_depth;
  if (const auto own = callback_threads().find(PyThread_get_thread_ident());
      own != callback_threads().end())
    callback_threads().erase(own);
}

bool Callback::is_running() { return callback_depth > 0; }

std::jthread watch_over(const std::string& command) {
  return std::jthread([command](const std::stop_token& stop) {
    const auto start = std::chrono::steady_clock::now();
    std::mutex mutex;
    std::unique_lock lock(mutex);
    std::condition_variable_any sleeper;
    std::int64_t seconds = 0;
    while (!sleeper.wait_for(lock, stop, std::chrono::milliseconds(100),
                             [&] { return stop.stop_requested(); })) {
      if (detail::interrupt_requested) interrupt_callbacks();
      const std::int64_t now = (std::chrono::steady_clock::now() - start) / std::chrono::seconds(1);
      if (std::exchange(seconds, now) < now) ask_console("still_running", command, now);
    }
    if (seconds > 0) ask_console("clear");
  });
}

}  // namespace tdoped::python
