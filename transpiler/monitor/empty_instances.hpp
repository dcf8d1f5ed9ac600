// The page finds an instance by its variables. A POU that works only on globals has none.
#pragma once

#include "ir/program.hpp"
#include "report/json.hpp"

namespace stc::monitor {

/// The path of each instance without variables, and its POU. Plant models are left out, as a PLC may lack
/// them.
report::Json describeEmptyInstances(const ir::Program& program);

} // namespace stc::monitor
