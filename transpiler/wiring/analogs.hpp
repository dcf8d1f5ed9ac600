// Checks [analog] against the project's inputs and outputs, and against what they are connected to.
#pragma once

#include "wiring/points.hpp"

#include <map>

namespace stc::wiring {

/// `taken` receives the broken-wire flags, each with the entry that names it. Until it is connected, an
/// analog exchanges its count as a DINT.
std::vector<WiredAnalog> findAnalogs(const std::vector<project::AnalogEntry>& entries,
                                     const std::vector<sema::IoPoint>& points, const PointIndex& index,
                                     std::map<StateBit, Location>& taken, Diagnostics& diagnostics);

/// The analog that this bit of the state belongs to, or null.
WiredAnalog* analogAt(std::vector<WiredAnalog>& analogs, StateBit bit);

/// Gives the analog its `bits` and sign on the pins of a card.
void connectToCard(WiredAnalog& analog, Diagnostics& diagnostics);
/// The same in a device's map. Returns the entry for its count.
WiredRegister connectToDevice(WiredAnalog& analog, const project::MapEntry& entry, Diagnostics& diagnostics);
/// Reports a safe value outside the engineering range.
void setSafeValue(WiredAnalog& analog, const project::Constant& safe, Diagnostics& diagnostics);

} // namespace stc::wiring
