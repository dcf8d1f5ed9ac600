// Checks [modbus.server.map] against the program, and puts it together with what is served by address.
#pragma once

#include "ir/program.hpp"
#include "wiring/wiring.hpp"

namespace stc::wiring {

/// The analogs give their units to the values that serve them.
ServerMap mapServer(const ir::Program& program, const project::ModbusServerConfiguration& server,
                    const std::vector<WiredAnalog>& analogs, Diagnostics& diagnostics);

} // namespace stc::wiring
