// The syntax tree: an LD or FBD drawing, whichever tool drew it.
#pragma once

#include "syntax/tree.hpp"

namespace stc::syntax {

/// Where a connection comes from: indices into the elements, and into that element's outputs.
struct Wire {
  std::size_t element = 0;
  std::size_t output = 0;
};

enum class Storage { None, Set, Reset };

struct Pin {
  /// Empty for a pin that counts by position.
  std::string name;
  /// Of an input. Several are parallel branches, which are ORed.
  std::vector<Wire> wires;
  bool negated = false;
  Edge edge = Edge::None;
  /// Takes a variable, not a value. It stands among both the inputs and the outputs.
  bool inOut = false;
  /// Of an output: its value before `negated` and `edge`.
  TapNumber tap = 0;
  TapNumber edgeTap = 0;
};

enum class ElementKind {
  /// The left power rail.
  Rail,
  /// Writes its operand if it has an input, and its output reads it.
  Variable,
  Contact,
  Coil,
  /// Calls a function or a block.
  Box,
  /// A box that holds statements. Its only pins are EN and ENO.
  Code,
  /// Passes its input on: the corner of a wire, or a connector.
  Junction,
  /// Takes up a connector's value in another network.
  Continuation,
  Label,
  Jump,
  Return,
};

struct Element {
  ElementKind kind = ElementKind::Variable;
  /// Its file is a part that names the element.
  Location where;
  double x = 0;
  double y = 0;
  /// The place that the user gave it in the order of execution; 0 for none.
  std::uint64_t order = 0;
  /// A box's function or block type; a label; the target of a jump.
  std::string name;
  /// What a variable, contact or coil names. A box's instance; a block without one gets its own.
  ExpressionPtr operand;
  std::vector<Pin> inputs;
  std::vector<Pin> outputs;
  /// How a contact reads its operand.
  bool negated = false;
  Edge edge = Edge::None;
  /// How a coil or a variable is written.
  Storage storage = Storage::None;
  Statements code;

  /// The operand or the code, as written.
  std::string text;
  /// A box's type as the editor shows it, where that is not `name`.
  std::string title;
  /// A MOVE or NOT that the importer has added, and that the editor shows as no box.
  bool isImplied = false;
  /// A contact's operand, the power that reaches a coil, or a box's call.
  TapNumber tap = 0;
  TapNumber edgeTap = 0;

  /// A coil, or a variable that is written.
  [[nodiscard]] bool isStore() const {
    return kind == ElementKind::Coil || (kind == ElementKind::Variable && !inputs.empty());
  }
};

/// A comment or a title in a drawing.
struct DrawnComment {
  std::string text;
  double y = 0;
  /// How many elements stand before it in the file.
  std::size_t position = 0;
};

struct Network {
  static constexpr std::size_t maxElements = 100'000;
  static constexpr std::size_t maxPins = 1000;

  std::vector<Element> elements;
  /// Each group of connected elements is finished before the next begins, as the standard demands.
  /// Otherwise only the position of each output counts, as in ISaGRAF.
  bool groupsRunWhole = true;
  /// Keeps its wires' names apart from those of other drawings that end up in the same body.
  std::string wirePrefix = "wire";

  std::vector<DrawnComment> notes;
  /// Pixels for one unit of `x` and `y`; 0 when those do not say where the editor shows the elements.
  double scale = 1;
  /// The editor shows AND and OR as contacts in series and in parallel.
  bool showsLogicAsContacts = false;
};

} // namespace stc::syntax
