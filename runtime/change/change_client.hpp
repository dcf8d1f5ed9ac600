// `--change SOCKET`: asks a running PLC to let this executable take its place. `stc change` and the
// installers use it.
#pragma once

#include "runtime/os/error.hpp"

namespace stc::rt {

/// Prints what is, or would be, carried over. Throws an Error when there is no PLC to ask.
Exit requestChange(const std::string& socket, bool isDryRun);

} // namespace stc::rt
