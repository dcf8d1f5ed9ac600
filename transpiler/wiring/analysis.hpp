// A compilation's last step: its inputs and outputs are wired as stc.toml says.
#pragma once

#include "project/compilation.hpp"
#include "wiring/wiring.hpp"

namespace stc::wiring {

/// Of a project that has been checked without errors.
Wiring wireProject(const project::Compilation& compilation, WiringUse use, Diagnostics& diagnostics);

/// Checks a parsed project and wires it. Returns nothing after errors, which are among its diagnostics.
std::optional<Wiring> checkAndWire(project::Compilation& compilation, sema::Purpose purpose,
                                   bool coverage = false);

/// Opens and parses the project first.
std::optional<Wiring> analyse(project::Compilation& compilation, const std::filesystem::path& argument,
                              const project::Overrides& overrides, sema::Purpose purpose);

} // namespace stc::wiring
