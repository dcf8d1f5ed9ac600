// Draws LD and FBD as SVG, for `stc graph` and for the monitor.
//
// The monitor finds its way by these attributes:
//
//     data-element                 the index of a symbol's element
//     data-signal                  the signal that lights a part, or that a text of class `reading` shows
//     data-operand, data-instance  a variable, or a box's instance, as the drawing names it
//     data-elapsed, data-preset    the signals of a timer's bar, which is `data-width` long when it is full
#pragma once

#include "draw/wire_signals.hpp"
#include "lower/network/network.hpp"

namespace stc::draw {

/// A drawing and where it stands. It stays valid when the tree is lowered.
struct FoundNetwork {
  /// The POU's name, and for an action, a method or a transition `pou.part`.
  std::string name;
  /// The block or program whose instances run it; empty for a function.
  std::string block;
  /// The name under which a PLC knows its taps, and the highest of their numbers.
  std::string pou;
  std::size_t tapCount = 0;
  /// Its variables that live only during a call.
  std::vector<std::string> locals;
  syntax::Origin origin = syntax::Origin::Project;
  std::shared_ptr<const syntax::Network> network;
};

/// The drawings of a tree that has not been lowered.
std::vector<FoundNetwork> findNetworks(const syntax::Project& project);

struct NetworkDrawing {
  /// A rung or a comment. The monitor makes only those that are in sight.
  struct Strip {
    int height = 0;
    /// Groups, without an `svg` around them.
    std::string svg;
    std::vector<std::size_t> elements;
  };

  int width = 0;
  std::vector<Strip> strips;
  std::vector<WireSignal> signals;
};

/// `units` must include the libraries, which name the pins that a file only counts.
NetworkDrawing drawNetwork(const syntax::Network& network, const lowering::UnitIndex& units);

/// The strips as one SVG file.
std::string wholeSvg(const NetworkDrawing& drawing, const std::string& title);

} // namespace stc::draw
