// The generated files other than those of the units.
#pragma once

#include "codegen/generation.hpp"

namespace stc::codegen {

/// The types, the state, and the declarations of external units.
std::string writeHeader(Generation& generation);

/// The runtime's headers, and the start of the namespace.
std::string writeOpening(const ir::Program& program);
/// A structure or block with all its fields, or one of those.
std::string writeStructure(const Spelling& spelling, const ir::Type& type);
std::string writeField(const Spelling& spelling, const ir::Variable& variable);

/// What a file has in place of the header: only the types, fields and globals that it uses.
std::string writeUsedDeclarations(const Generation& generation, Uses uses);

/// The tables that the runtime reads. `units` have been written, and so have asked for their places.
std::string writeDescription(Generation& generation, const std::vector<ir::Unit*>& units);

} // namespace stc::codegen
