// Which of ISaGRAF's files belong together, and what they leave unsaid.
#pragma once

#include "import/import.hpp"
#include "project/compilation.hpp"

namespace stc::project {

/// Reports precompiled code that has no symbol table, or several.
void checkPrecompiledCode(const std::vector<ProjectFile>& files, Sources& sources, Diagnostics& diagnostics);

/// Imports a symbol table with the code among `files` that belongs to it.
void importTable(const SourceFile& table, const std::vector<ProjectFile>& files,
                 const importing::Context& context);

/// Counters and ramps that go by scans run at another speed with another period.
void warnIfPeriodAssumed(Compilation& compilation);

} // namespace stc::project
