// The analogs and the Modbus server's map, as initialisers of the runtime's structures.
#pragma once

#include "wiring/wiring.hpp"

namespace stc::toolchain {

/// Of an `rt::Analog`.
std::string analogInitialiser(const wiring::WiredAnalog& analog);
/// Of an `rt::ServedValue`.
std::string servedInitialiser(const wiring::ServedValue& value);

} // namespace stc::toolchain
