// Keeps the recordings of earlier runs, so that a restart does not destroy that of a fault.
#pragma once

#include <cstdint>
#include <string>

namespace stc::rt {

/// Renames the recording at `path` to the next of `path.1`, `path.2` and so on, and deletes the least
/// valuable of those when there are too many. Throws an Error when the file is something else, or in use.
void setEarlierRecordingAside(const std::string& path, uint64_t ringSize);

} // namespace stc::rt
