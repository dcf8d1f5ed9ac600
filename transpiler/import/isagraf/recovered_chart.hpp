// Finds, in precompiled ST, the SFC that ISaGRAF generated it from.
#pragma once

#include "syntax/tree.hpp"

namespace stc::importing::isagraf {

/// Sets the unit's `recoveredChart`, if its body has steps, and marks the places where coverage counts them.
/// What the body does stays as it is. It must be as it was parsed.
void recoverChart(syntax::Unit& unit);

} // namespace stc::importing::isagraf
