// Reads a project's machine views. docs/machine-view.md describes them.
#pragma once

#include "monitor/terms.hpp"
#include "project/compilation.hpp"

namespace stc::monitor {

/// The `MachineView`s of page/types.js: each drawing as a tree of only what is allowed, so that the browser
/// never parses the file. The compilation must have been checked without errors.
Json readMachineViews(project::Compilation& compilation, TermTable& terms, Diagnostics& diagnostics);

/// Only adds what is wrong with them to the compilation's diagnostics.
void checkMachineViews(project::Compilation& compilation);

} // namespace stc::monitor
