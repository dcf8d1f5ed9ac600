#pragma once

#include "project/compilation.hpp"

namespace stc::monitor {

/// What a variable's declaration says of it, on one line and without delimiters. It may be empty.
std::string commentOf(const syntax::Variable& variable, const project::Compilation& compilation);

} // namespace stc::monitor
