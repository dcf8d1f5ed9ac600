// The parts of the standard library's PLC_ POUs that ST cannot express.
#pragma once

#include "stc/services.hpp"
#include "stc/strings.hpp"

namespace stc::rt {

/// Adds a line to the PLC's log. It is in runtime/servers/host.
void hostLog(Text line);

/// The PLC's health, as of the start of this scan.
uint32_t forceCount();
uint64_t overrunCount();
bool isRetainFailing();

/// For tests and simulations: makes `calendarTime` go on from this value.
void setCalendarTime(int64_t time);

} // namespace stc::rt
