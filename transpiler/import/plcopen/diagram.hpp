// The elements of LD and FBD, which may also stand in a chart.
#pragma once

#include "import/plcopen/document.hpp"
#include "syntax/network.hpp"

#include <map>

namespace stc::importing::plcopen {

/// The connections that lead into an element or pin.
std::vector<Node> connectionsOf(Node holder);
/// `x` or `y` of an element's position; 0 when it has none.
double coordinateOf(Node node, const char* axis);

/// "coil 7 (motor) of POU starter", for an element with a `localId`.
std::string describeElement(Node node, const Document& document, const std::string& unit);

/// Collects elements, then joins them by their connections.
class Diagram {
public:
  /// `unit` says where the drawing is, for messages. `wirePrefix` is unique among the unit's drawings.
  Diagram(Document& document, std::string unit, std::string wirePrefix);

  /// Reports an element that is none of LD or FBD.
  void add(Node node);
  /// Adds a variable that takes the value of the connections in `holder`.
  void addResult(Node holder, syntax::ExpressionPtr variable);
  /// The operand of the plain `inVariable` that is all that feeds `holder`, or null.
  [[nodiscard]] Node soleOperand(Node holder) const;

  /// Null after an error.
  std::shared_ptr<const syntax::Network> finish();

private:
  struct Input {
    std::size_t element;
    std::size_t pin;
    /// The XML element that holds the input's `connectionPointIn`.
    Node holder;
  };

  bool fill(Node node, syntax::Element& element);
  void fillVariable(Node node, syntax::Element& element);
  void fillContactOrCoil(Node node, syntax::Element& element);
  void fillBox(Node node, syntax::Element& element);
  void addPins(Node node, syntax::Element& element);
  void addInput(Node holder, syntax::Element& element, syntax::Pin pin = {});
  void addOutputTargets(Node box);
  /// The connections that lead into a pin, each followed back through a CFC's connectors to its source.
  [[nodiscard]] std::vector<Node> wiresInto(Node holder) const;
  void connect(const Input& input);
  void joinConnectors();

  [[nodiscard]] syntax::ExpressionPtr operandOf(Node node, std::string_view tag) const;
  [[nodiscard]] syntax::Edge edgeOf(Node node, const char* attribute) const;
  [[nodiscard]] syntax::Storage storageOf(Node node, const char* attribute) const;
  [[nodiscard]] std::optional<std::size_t> outputOf(const syntax::Element& source, Node box,
                                                    Node connection) const;
  void refuseStorage(Node node, const char* attribute) const;

  Document& document_;
  std::string unit_;
  std::size_t errorsBefore_;
  syntax::Network network_;
  std::vector<Input> inputs_;
  /// By `localId`: the node, and its element unless it stands for an open pin or has no output.
  std::map<std::uint64_t, std::pair<Node, std::optional<std::size_t>>> ids_;
};

} // namespace stc::importing::plcopen
