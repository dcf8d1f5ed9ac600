// Which outputs does each task write? After a stop, an output stays safe until those tasks have scanned.
#pragma once

#include "ir/program.hpp"

namespace stc::sema {

/// Fills in each task's `outputs`. The state has been laid out.
void findTaskOutputs(ir::Program& program);

} // namespace stc::sema
