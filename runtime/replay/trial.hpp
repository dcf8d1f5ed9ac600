// Runs an edited program on the script of a recording, and finds the first output that differs.
#pragma once

#include "runtime/os/error.hpp"

namespace stc::rt {

/// Reads the script from standard input, and prints the verdict. Throws an Error.
Exit runTrial();

} // namespace stc::rt
