// The front end recurses as deeply as its limits on nesting allow, whatever `ulimit -s` says.
#pragma once

#include <functional>

namespace stc::cli {

/// Runs `work`, which must not throw, on a thread with room for that. False when there is no memory for one.
bool runOnLargeStack(std::function<void()> work);

} // namespace stc::cli
