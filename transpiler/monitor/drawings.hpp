// Describes LD and FBD drawings to the monitor's page.
#pragma once

#include "draw/network_drawing.hpp"
#include "project/compilation.hpp"
#include "report/json.hpp"

namespace stc::monitor {

/// A list of `Drawing`, as page/types.js has it. The compilation must have its libraries.
report::Json describeDrawings(const std::vector<draw::FoundNetwork>& networks,
                              const project::Compilation& compilation);

} // namespace stc::monitor
