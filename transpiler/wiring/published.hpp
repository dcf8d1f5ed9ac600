// Checks the variables that `[mqtt]` publishes, and lets clients write.
#pragma once

#include "ir/program.hpp"
#include "project/mqtt_configuration.hpp"

namespace stc::wiring {

void checkPublished(const ir::Program& program, const project::MqttConfiguration& mqtt,
                    Diagnostics& diagnostics);

} // namespace stc::wiring
