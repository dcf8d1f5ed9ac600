// Only a drawing that runs by data flow is read: the file does not show the user's own order, nor where
// TwinCAT cuts a loop of wires.
#include "import/twincat/cfc.hpp"

#include "import/fields.hpp"
#include "import/twincat/archive.hpp"
#include "syntax/network.hpp"

#include <algorithm>
#include <map>

namespace stc::importing::twincat {
namespace {

std::vector<Node> innerItems(Node object, const char* list) {
  return itemsOf(fieldOf(object, list), "InnerList");
}

bool hasWireLoop(const syntax::Network& network) {
  std::vector<std::size_t> readers(network.elements.size());
  const auto forEachSource = [&](std::size_t element, const auto& visit) {
    for (const syntax::Pin& pin : network.elements[element].inputs) {
      std::ranges::for_each(pin.wires, visit, &syntax::Wire::element);
    }
  };
  for (std::size_t element = 0; element < readers.size(); ++element) {
    forEachSource(element, [&](std::size_t source) { ++readers[source]; });
  }
  // Elements that nothing reads are taken away, until only loops are left.
  std::vector<std::size_t> unread;
  for (std::size_t element = 0; element < readers.size(); ++element) {
    if (readers[element] == 0) {
      unread.push_back(element);
    }
  }
  for (std::size_t next = 0; next < unread.size(); ++next) {
    forEachSource(unread[next], [&](std::size_t source) {
      if (--readers[source] == 0) {
        unread.push_back(source);
      }
    });
  }
  return unread.size() < readers.size();
}

class CfcReader {
public:
  CfcReader(const Document& document, Diagnostics& diagnostics)
      : document_(document), diagnostics_(diagnostics) {}

  syntax::Network read(Node cfc) {
    const auto ordersByDataFlow = [](Node node) {
      return attributeOf(node, "n") == "UseExplicitExecutionOrder" && unquoted(node) == "false";
    };
    if (childOf(cfc.parent().parent(), "ObjectProperties").find_node(ordersByDataFlow).empty()) {
      diagnostics_.report(code::unsupportedElement, document_.where(cfc),
                          "stc reads TwinCAT's CFC only in the automatic data flow mode; choose that in the "
                          "POU's properties, or rewrite the body in ST, LD or FBD");
      return {};
    }
    const std::vector<Node> items = innerItems(archivedObject(cfc), "Items");
    std::ranges::for_each(items, [&](Node item) { readElement(item); });
    for (const Node item : items) {
      if (classOf(item) == "CFCConnection") {
        connect(item);
      }
    }
    if (archivedObject(cfc).empty()) {
      reject(cfc, "this drawing has no list of elements; save it again from TwinCAT");
    } else if (hasWireLoop(network_)) {
      refuse(cfc, "a loop of wires");
    }
    return std::move(network_);
  }

private:
  void refuse(Node node, std::string_view what) {
    refuseDrawn(document_.where(node), what, diagnostics_);
    hasRefused_ = true;
  }

  void reject(Node node, std::string_view problem) {
    diagnostics_.report(code::badDrawing, document_.where(node), "{}", problem);
  }

  syntax::ExpressionPtr expressionIn(Node text) {
    return archivedExpression(fieldOf(text, "Text"), document_, diagnostics_);
  }

  /// Adds a pin to the element that is added next.
  void addPin(Node pin, std::string_view name, bool isInput, syntax::Element& element) {
    std::vector<syntax::Pin>& pins = isInput ? element.inputs : element.outputs;
    (isInput ? inputs_ : outputs_)[textIn(pin, "Id")] = {network_.elements.size(), pins.size()};
    pins.push_back({.name = std::string(name), .negated = textIn(pin, "Negated") == "true"});
    for (const char* field : {"SetReset", "SetResetRef"}) {
      const std::string_view mode = textIn(pin, field);
      if ((mode == "Set" || mode == "Reset") && isInput && element.kind == syntax::ElementKind::Variable) {
        element.storage = mode == "Set" ? syntax::Storage::Set : syntax::Storage::Reset;
      } else if (!mode.empty() && mode != "None") {
        refuse(pin, fmt::format("`{}` on this parameter", excerpt(mode)));
      }
    }
  }

  /// A box's texts are the names of its inputs and outputs, then its type and its instance.
  void readBox(Node box, syntax::Element& element) {
    const std::vector<Node> inputs = innerItems(box, "Inputs");
    const std::vector<Node> outputs = innerItems(box, "Outputs");
    const std::vector<Node> texts = innerItems(box, "Texts");
    if (texts.size() != inputs.size() + outputs.size() + 2 || !innerItems(box, "Parameters").empty() ||
        (textIn(box, "EnEno") == "true" && !sameName(textIn(texts.front(), "Text"), "EN"))) {
      refuse(box, "a box with parameters or further texts");
      return;
    }
    element.kind = syntax::ElementKind::Box;
    auto text = texts.begin();
    for (const Node pin : inputs) {
      addPin(pin, textIn(*text++, "Text"), true, element);
    }
    for (const Node pin : outputs) {
      addPin(pin, textIn(*text++, "Text"), false, element);
    }
    element.name = textIn(*text, "Text");
    if (textIn(box, "KindOfCall") == "FunctionBlock") {
      element.operand = expressionIn(texts.back());
      element.text = textIn(texts.back(), "Text");
    } else if (!textIn(texts.back(), "Text").empty()) {
      refuse(box, "an instance above a box that is no function block");
    }
    if (!isDottedName(element.name)) {
      reject(box, "this box names no function or block; name one");
    }
  }

  void readElement(Node item) {
    const std::string_view kind = classOf(item);
    if (kind == "CFCConnection" || kind == "CFCCommentElement") {
      return;
    }
    const std::vector<std::string_view> bounds = split(textIn(item, "Bounds"), ',');
    syntax::Element element{.where = document_.where(item)};
    if (bounds.size() >= 2) {
      element.x = numberIn<std::int32_t>(bounds[0]).value_or(0);
      element.y = numberIn<std::int32_t>(bounds[1]).value_or(0);
    }
    if (kind == "CFCBoxElement") {
      readBox(item, element);
    } else if (const bool isOutput = kind == "CFCOutputElement"; isOutput || kind == "CFCInputElement") {
      element.operand = expressionIn(fieldOf(item, "Text"));
      element.text = textIn(fieldOf(item, "Text"), "Text");
      addPin(fieldOf(item, isOutput ? "Input" : "Output"), "", isOutput, element);
    } else {
      refuse(item, fmt::format("a `{}`", excerpt(kind)));
    }
    network_.elements.push_back(std::move(element));
  }

  void connect(Node connection) {
    const auto source = outputs_.find(textIn(connection, "SourcePinId"));
    const auto target = inputs_.find(textIn(connection, "DestPinId"));
    if (source != outputs_.end() && target != inputs_.end()) {
      network_.elements[target->second.element].inputs[target->second.output].wires.push_back(source->second);
    } else if (!hasRefused_) {
      reject(connection, "this wire does not lead from an output to an input; draw it again");
    }
  }

  static constexpr double gridPixels = 15;

  const Document& document_;
  Diagnostics& diagnostics_;
  syntax::Network network_{.scale = gridPixels};
  /// By each pin's id: its element, and its position on its side.
  std::map<std::string_view, syntax::Wire> inputs_;
  std::map<std::string_view, syntax::Wire> outputs_;
  /// The wires of a refused element lead nowhere, and need no message of their own.
  bool hasRefused_ = false;
};

} // namespace

syntax::Body readCfc(Node cfc, const Document& document, Diagnostics& diagnostics) {
  const std::size_t errorsBefore = diagnostics.errorCount();
  syntax::Network network = CfcReader(document, diagnostics).read(cfc);
  if (diagnostics.errorCount() > errorsBefore) {
    return syntax::Statements{};
  }
  return std::make_shared<const syntax::Network>(std::move(network));
}

} // namespace stc::importing::twincat
