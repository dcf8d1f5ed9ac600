// The state at the start of a stretch, in a form that an edited program can take over by name.
#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace stc::rt {

/// What differs from the initial values, so that an edit of one takes effect. Empty when nothing does.
std::string saveStartState();
/// Replaces the state, and returns a sentence for each thing that it cannot take. Throws an Error.
std::vector<std::string> loadStartState(std::string_view saved);

} // namespace stc::rt
