// The dialect of a project or a library that names none.
#pragma once

#include "project/compilation.hpp"

namespace stc::project {

/// The dialect that the formats of a project's or a library's files imply, if any.
std::optional<syntax::Dialect> impliedDialect(const std::vector<ProjectFile>& files);

/// A library from CODESYS decides too, as it has in every release.
syntax::Dialect assumedDialect(const Compilation& compilation);

/// Where the user may have meant another. Call it once the project's own files are parsed.
void warnIfDialectAssumed(Compilation& compilation);

} // namespace stc::project
