// Checks the maps of the Modbus devices and of other PLCs against the project's inputs and outputs.
#pragma once

#include "wiring/points.hpp"

#include <map>

namespace stc::wiring {

/// `taken` receives each bit that a device reads or writes, with the entry that says so.
std::vector<WiredDevice> wireDevices(const std::vector<project::Device>& devices, const PointIndex& index,
                                     std::vector<WiredAnalog>& analogs, std::map<StateBit, Location>& taken,
                                     Diagnostics& diagnostics);

/// The same for the devices of `[mqtt]`.
std::vector<WiredPeer> wirePeers(const project::Configuration& configuration, const PointIndex& index,
                                 std::vector<WiredAnalog>& analogs, std::map<StateBit, Location>& taken,
                                 Diagnostics& diagnostics);

} // namespace stc::wiring
