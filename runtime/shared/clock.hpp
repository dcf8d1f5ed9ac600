// The machine's clocks, in nanoseconds.
#pragma once

#include "runtime/shared/times.hpp"

#include <cstdint>
#include <ctime>

namespace stc::os {

using nanoseconds::microsecond;
using nanoseconds::millisecond;
using nanoseconds::second;

inline int64_t readClock(clockid_t clock) {
  timespec time{};
  clock_gettime(clock, &time);
  return int64_t{time.tv_sec} * second + time.tv_nsec;
}

inline int64_t monotonic() {
  return readClock(CLOCK_MONOTONIC);
}

/// Since 1970.
inline int64_t utc() {
  return readClock(CLOCK_REALTIME);
}

inline timespec toTimespec(int64_t nanoseconds) {
  timespec time{};
  time.tv_sec = nanoseconds / second;
  time.tv_nsec = static_cast<long>(nanoseconds % second);
  return time;
}

/// Returns at that monotonic time, or with false at a signal.
bool sleepUntil(int64_t deadline);
void sleepFor(int64_t nanoseconds);

} // namespace stc::os
