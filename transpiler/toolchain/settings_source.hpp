// The C++ that carries stc.toml's decisions into a PLC.
#pragma once

#include "toolchain/runtime_link.hpp"

namespace stc::toolchain {

/// Defines `stc::rt::settings`.
std::string settingsSource(const project::Configuration& configuration, const wiring::Wiring& wiring,
                           const sema::Result& checked, const Identity& identity);

/// Of an `rt::Analog`, which firmware has too.
std::string analogInitialiser(const wiring::WiredAnalog& analog);

} // namespace stc::toolchain
