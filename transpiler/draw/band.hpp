// A drawing is a stack of bands: a rung, a comment, or networks that stand side by side.
// All lengths are pixels, and multiples of `gridStep`.
#pragma once

#include "syntax/network.hpp"

namespace stc::draw {

inline constexpr int gridStep = 10;

struct Point {
  int x = 0;
  int y = 0;

  bool operator==(const Point&) const = default;
};

struct Rectangle {
  int left = 0;
  int top = 0;
  int right = 0;
  int bottom = 0;
};

/// An element with the room that it takes, which includes its texts and its live values.
struct Symbol {
  /// Into the network's elements.
  std::size_t index = 0;
  const syntax::Element* element = nullptr;
  /// The operand, in one or more lines; a Code box's statements.
  std::vector<std::string> lines;
  int width = 0;
  /// The part of `width`, on the right, over which values are shown.
  int valueWidth = 0;
  /// From the first pins.
  int above = 0;
  int below = 0;
  int pitch = 0;
  /// Of the first input.
  Point at;

  [[nodiscard]] bool is(syntax::ElementKind kind) const { return element->kind == kind; }
  [[nodiscard]] bool isBox() const { return is(syntax::ElementKind::Box) || is(syntax::ElementKind::Code); }
  [[nodiscard]] Point input(std::size_t pin) const { return {at.x, at.y + pitch * static_cast<int>(pin)}; }
  [[nodiscard]] Point output(std::size_t pin) const { return {at.x + width, input(pin).y}; }
  [[nodiscard]] Rectangle room() const { return {at.x, at.y - above, at.x + width, at.y + below}; }
};

struct Link {
  /// In the network.
  syntax::Wire wire;
  /// Into the band's symbols. A wire from the left rail has no source.
  std::optional<std::size_t> source;
  std::size_t reader = 0;
  std::size_t pin = 0;
  /// It stays at its source's height for as long as it can. Otherwise it takes its reader's at once.
  bool bendsLate = true;
  /// Its start, its corners and its end.
  std::vector<Point> route;
};

struct Band {
  /// A band has either a comment or symbols.
  std::vector<std::string> comment;
  std::vector<Symbol> symbols;
  std::vector<Link> links;
  /// Where wires that are joined meet.
  std::vector<Point> dots;
  /// The coils from which the way to the right rail is free.
  std::vector<std::size_t> lastCoils;
  /// The left rail is at x = 0.
  Rectangle extent;

  [[nodiscard]] Point startOf(const Link& link) const {
    return link.source ? symbols[*link.source].output(link.wire.output) : Point{0, endOf(link).y};
  }
  [[nodiscard]] Point endOf(const Link& link) const { return symbols[link.reader].input(link.pin); }
};

/// How an editor's positions become pixels.
struct EditorFrame {
  /// The least x of any element.
  double left = 0;
  double scale = 1;
};

/// Nothing unless the file tells where the editor shows the elements.
std::optional<EditorFrame> editorFrameOf(const syntax::Network& network);
/// Cuts a drawing, as `asShown` gives it, into bands from the top. Their symbols have sizes and no places.
std::vector<Band> cutIntoBands(const syntax::Network& network);
/// Keeps the editor's arrangement, if there is one, and moves symbols right and down until none overlap.
void placeSymbols(Band& band, std::optional<EditorFrame> frame);
/// Leads each wire around the symbols, and along no wire that it is not joined to. It widens the band
/// where that takes more room, and sets its extent.
void routeWires(Band& band);

} // namespace stc::draw
