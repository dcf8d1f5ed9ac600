// A drawing as its editor shows it, which is not always how its file, or its importer, puts it.
#pragma once

#include "lower/network/network.hpp"
#include "syntax/network.hpp"

namespace stc::draw {

/// Pins that count by position get their names, and wires run through their corners without an element.
/// What is left without a wire and does nothing becomes a rail, which takes no room.
syntax::Network asShown(syntax::Network network, const lowering::UnitIndex& units);

} // namespace stc::draw
