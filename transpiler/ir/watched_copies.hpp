// Gives the monitor the values on a drawing's wires, without slowing the code that nobody watches.
#pragma once

#include "ir/program.hpp"

namespace stc::ir {

/// A unit that was drawn gets a copy in which each tapped value is noted as it is used, and starts with
///
///     IF this instance is watched THEN copy(); RETURN; END_IF;
///
/// A chart is not copied. It starts by noting those of its conditions that can be evaluated without harm,
/// and notes the others where it tests them. The state stays as it is.
void addWatchedCopies(Program& program);

} // namespace stc::ir
