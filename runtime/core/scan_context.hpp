// What the services of stc/services.hpp report to the scan that is running.
#pragma once

#include "stc/services.hpp"

namespace stc::rt {

/// A simulation has none of these troubles.
struct Health {
  uint32_t forces = 0;
  /// Of all tasks.
  uint64_t overruns = 0;
  bool isRetainFailing = false;
};

struct ScanContext {
  ScanTiming* timing;
  /// Calendar time minus `now`.
  int64_t calendarOffset;
  int64_t timeZoneOffset = 0;
  Health health{};
};

extern ScanContext scanContext;

} // namespace stc::rt
