// Prints a stretch of a recording as the trace that the PLC would have printed.
#pragma once

#include "runtime/os/error.hpp"
#include "runtime/replay/timeline.hpp"
#include "runtime/sim/trace.hpp"

namespace stc::rt {

/// `waveformPath` may be empty. Throws an Error.
Exit printReplayTrace(const Timeline& timeline, StepRange stretch, Trace trace,
                      const std::string& waveformPath);

} // namespace stc::rt
