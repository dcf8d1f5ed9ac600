// The machine's clocks, in nanoseconds.
#pragma once

#include "runtime/shared/times.hpp"

#include <chrono>

namespace stc::gateway {

using nanoseconds::millisecond;
using nanoseconds::second;

/// The clock of the times in a PLC's events.
inline int64_t monotonic() {
  return std::chrono::nanoseconds(std::chrono::steady_clock::now().time_since_epoch()).count();
}

/// Since 1970.
inline int64_t utc() {
  return std::chrono::nanoseconds(std::chrono::system_clock::now().time_since_epoch()).count();
}

} // namespace stc::gateway
