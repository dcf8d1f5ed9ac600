// Lets the monitor and `stc ctl` look at a replay as at a PLC, and move through it with the verb `seek`.
#pragma once

#include "runtime/replay/timeline.hpp"

namespace stc::rt {

/// Serves at the socket until a signal asks it to end. Throws an Error.
void serveReplay(const Timeline& timeline, StepRange stretch, const std::string& socketPath);

} // namespace stc::rt
