// The size and the shape of each kind of element of LD and FBD.
#pragma once

#include "draw/band.hpp"
#include "draw/wire_signals.hpp"

namespace stc::draw {

Symbol measureSymbol(const syntax::Network& network, std::size_t index);

/// An SVG group. The attributes that the monitor reads are listed in network_drawing.hpp.
std::string paintSymbol(const Symbol& symbol, WireSignals& signals);

/// Breaks a comment into lines that are about as wide as a rung.
std::vector<std::string> commentLines(std::string_view text);

} // namespace stc::draw
