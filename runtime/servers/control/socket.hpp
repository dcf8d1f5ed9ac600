// The control socket: connections, and the watch streams on them.
#pragma once

#include "runtime/servers/control/change_order.hpp"
#include "runtime/servers/protocol_server.hpp"

namespace stc::rt {

/// Listens at `path`, for the owner only, and removes it at the end. Throws an Error.
/// `forces` are those of the program that this one replaces.
std::unique_ptr<ProtocolServer> serveControl(Controller& controller, const std::string& path,
                                             BeginChange beginChange, std::span<const std::string> forces);

} // namespace stc::rt
