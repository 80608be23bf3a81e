#include "tdoped/base/interrupt.h"

#include <chrono>
#include <csignal>
#include <thread>

#include "tdoped/base/thread_id.h"

namespace tdoped::detail {
namespace {

using Clock = std::chrono::steady_clock;

/// A signal that comes again so soon is the same one, passed on by a program such as `timeout`.
constexpr std::chrono::milliseconds kEcho(200);

struct sigaction earlier_action;
std::atomic<Clock::time_point> first_ctrl_c;  // The clock's zero until it comes.

void note_ctrl_c(int signal) {
  if (first_ctrl_c.load() == Clock::time_point()) first_ctrl_c = Clock::now();
  if (Clock::now() < first_ctrl_c.load() + kEcho) return;
  sigaction(signal, &earlier_action, nullptr);
  std::raise(signal);
}

}  // namespace

FirstCtrlC::FirstCtrlC() {
  if (!on_main_thread() || sigaction(SIGINT, nullptr, &earlier_action) != 0 ||
      earlier_action.sa_handler == SIG_IGN)
    return;
  struct sigaction action{};
  action.sa_handler = note_ctrl_c;
  action.sa_flags = SA_RESTART;
  first_ctrl_c = Clock::time_point();
  installed_ = sigaction(SIGINT, &action, nullptr) == 0;
}

FirstCtrlC::~FirstCtrlC() {
  if (has_come()) std::this_thread::sleep_until(first_ctrl_c.load() + kEcho);
  if (installed_) sigaction(SIGINT, &earlier_action, nullptr);
}

bool FirstCtrlC::has_come() const {
  return installed_ && first_ctrl_c.load() != Clock::time_point();
}

}  // namespace tdoped::detail
