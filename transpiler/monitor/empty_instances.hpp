// The page finds an instance by its variables. A POU that works only on globals has none.
#pragma once

#include "ir/program.hpp"

#include <nlohmann/json_fwd.hpp>

namespace stc::monitor {

/// The path of each instance without variables, and its POU. Plant models are left out, as a PLC may lack
/// them.
nlohmann::json describeEmptyInstances(const ir::Program& program);

} // namespace stc::monitor
