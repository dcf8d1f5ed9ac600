// Describes LD and FBD drawings to the monitor's page.
#pragma once

#include "draw/network_drawing.hpp"
#include "project/compilation.hpp"

#include <nlohmann/json.hpp>

namespace stc::monitor {

/// A list of `Drawing`, as page/types.js has it. The compilation must have its libraries.
nlohmann::json describeDrawings(const std::vector<draw::FoundNetwork>& networks,
                                const project::Compilation& compilation);

} // namespace stc::monitor
