// Rewrites of the typed program that make it faster or shorter, and change nothing that it computes.
#pragma once

#include "ir/program.hpp"

namespace stc::optimise {

/// `forDebugger` keeps every line as a place where a breakpoint can stand.
void optimise(ir::Program& program, bool forDebugger = false);

/// In expressions and statements.
inline constexpr std::size_t usualPartSize = 1200;

/// Cuts each unit that is more than twice `partSize` into parts of up to that size, which it calls. This is
/// the last rewrite, after `ir::expandLoops`.
void cutLargeUnits(ir::Program& program, std::size_t partSize = usualPartSize);

} // namespace stc::optimise
