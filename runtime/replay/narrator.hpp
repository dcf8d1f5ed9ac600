// Plays a stretch, and tells it as a script.
#pragma once

#include "runtime/replay/script.hpp"
#include "runtime/replay/timeline.hpp"

namespace stc::rt {

/// It starts a little earlier if a scan is under way, and ends at the first fault.
void narrate(const Timeline& timeline, StepRange stretch, const std::vector<Variable>& outputs,
             const script::Listener& listener);

} // namespace stc::rt
