// What labels and jumps do to the flow of a body.
#pragma once

#include "ir/statement.hpp"

namespace stc::ir {

/// Whether there is a jump to a label above it, which can loop for ever.
bool jumpsBack(const Statements& body);

} // namespace stc::ir
