#include "runtime/shared/clock.hpp"

#include <cerrno>

namespace stc::os {

bool sleepUntil(int64_t deadline) {
  const timespec until = toTimespec(deadline);
  return clock_nanosleep(CLOCK_MONOTONIC, TIMER_ABSTIME, &until, nullptr) != EINTR;
}

void sleepFor(int64_t nanoseconds) {
  const int64_t deadline = monotonic() + nanoseconds;
  while (!sleepUntil(deadline)) {
  }
}

} // namespace stc::os
