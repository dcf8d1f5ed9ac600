#include "import/plcopen/diagram.hpp"

#include "import/fields.hpp"
#include "text/codes.hpp"

#include <algorithm>
#include <cmath>
#include <set>

namespace stc::importing::plcopen {

using namespace syntax;

namespace {

constexpr double cfcGridPixels = 15;

/// Comments, the right rail, and CODESYS's titles and settings of networks.
bool doesNothing(Node node) {
  const std::string_view tag = tagOf(node);
  if (tag != "vendorElement") {
    return tag == "comment" || tag == "rightPowerRail";
  }
  return sameName(trim(additionOf(node, "ElementType").child_value()), "networktitle") ||
         !additionOf(node, "fbdattributes").empty();
}

bool isInCfc(Node element) {
  return tagOf(element.parent()) == "CFC";
}

/// Each wire of a CFC passes through a connector without a name.
bool isPartOfWire(Node node) {
  return tagOf(node) == "connector" && isInCfc(node) && attributeOf(node, "name").empty();
}

/// CODESYS numbers an operator's pins `In2`, `In3`, and those of string functions `STR`, whatever the
/// standard calls them.
bool hasNonStandardPinNames(Node box) {
  static const NameSet stringFunctions{"LEN",    "LEFT",   "RIGHT",   "MID", "CONCAT",
                                       "INSERT", "DELETE", "REPLACE", "FIND"};
  const std::string_view callType = trim(additionOf(box, "CallType").child_value());
  return sameName(callType, "operator") ||
         (sameName(callType, "function") && stringFunctions.contains(attributeOf(box, "typeName")));
}

} // namespace

std::vector<Node> connectionsOf(Node holder) {
  // TC6 2.0 has a condition's connections directly in it.
  std::vector<Node> connections = childrenOf(holder, "connection");
  for (const Node point : childrenOf(holder, "connectionPointIn")) {
    std::ranges::copy(childrenOf(point, "connection"), std::back_inserter(connections));
  }
  return connections;
}

double coordinateOf(Node node, const char* axis) {
  const double value = childOf(node, "position").attribute(axis).as_double();
  return std::isfinite(value) ? value : 0;
}

std::string describeElement(Node node, const Document& document, const std::string& unit) {
  std::string detail;
  for (const char* attribute : {"typeName", "name", "label", "targetName"}) {
    detail = detail.empty() ? attributeOf(node, attribute) : detail;
  }
  for (const char* tag : {"variable", "expression"}) {
    detail = detail.empty() ? trim(document.textOf(childOf(node, tag)).content) : std::string_view(detail);
  }
  const std::string_view number = attributeOf(node, "localId");
  return fmt::format("{}{}{} of {}", excerpt(tagOf(node)), number.empty() ? "" : " " + excerpt(number),
                     detail.empty() ? "" : " (" + excerpt(detail) + ")", unit);
}

Diagram::Diagram(Document& document, std::string unit, std::string wirePrefix)
    : document_(document), unit_(std::move(unit)), errorsBefore_(document.context().diagnostics.errorCount()),
      network_{.wirePrefix = std::move(wirePrefix)} {}

void Diagram::add(Node node) {
  if (isInCfc(node)) {
    network_.scale = cfcGridPixels;
  }
  if (tagOf(node) == "comment" || tagOf(node) == "vendorElement") {
    const Text text =
        document_.textOf(childOf(node, tagOf(node) == "comment" ? "content" : "alternativeText"));
    if (!text.isBlank() && additionOf(node, "fbdattributes").empty()) {
      network_.notes.push_back({text.content, coordinateOf(node, "y"), network_.elements.size()});
    }
  }
  if (doesNothing(node) || network_.elements.size() > Network::maxElements) {
    return;
  }
  const Document::Part part(document_, describeElement(node, document_, unit_));
  if (network_.elements.size() == Network::maxElements) {
    document_.context().diagnostics.report(code::limitExceeded, document_.where(node),
                                           "the drawing has more than {} elements; split it",
                                           Network::maxElements);
  }
  Element element{.where = document_.where(node), .x = coordinateOf(node, "x"), .y = coordinateOf(node, "y")};
  // A CFC counts from 0, which elsewhere means that there is no number.
  const auto order = document_.number(node, "executionOrderId");
  element.order = order ? *order + (isInCfc(node) ? 1 : 0) : 0;
  const auto index = fill(node, element) ? std::optional(network_.elements.size()) : std::nullopt;
  const auto id = document_.number(node, "localId");
  if (id && !ids_.try_emplace(*id, node, index).second) {
    document_.fail(node, "another element has the `localId` {}; give each its own", *id);
  }
  if (index) {
    network_.elements.push_back(std::move(element));
  }
  if (tagOf(node) == "block") {
    addOutputTargets(node);
  }
}

/// Reads a node into `element`. Returns false for a node that stands for no element.
bool Diagram::fill(Node node, Element& element) {
  static const NameMap<ElementKind> kinds{{"leftPowerRail", ElementKind::Rail},
                                          {"inVariable", ElementKind::Variable},
                                          {"outVariable", ElementKind::Variable},
                                          {"inOutVariable", ElementKind::Variable},
                                          {"contact", ElementKind::Contact},
                                          {"coil", ElementKind::Coil},
                                          {"block", ElementKind::Box},
                                          {"connector", ElementKind::Junction},
                                          {"continuation", ElementKind::Continuation},
                                          {"label", ElementKind::Label},
                                          {"jump", ElementKind::Jump},
                                          {"return", ElementKind::Return}};
  const auto kind = kinds.find(tagOf(node));
  if (kind == kinds.end()) {
    document_.unsupported(node);
    return false;
  }
  if (isPartOfWire(node)) {
    return false;
  }
  element.kind = kind->second;
  switch (element.kind) {
  case ElementKind::Variable:
    // CODESYS draws a pin that is left open with an empty variable.
    if (document_.isCodesys() && document_.textOf(childOf(node, "expression")).isBlank()) {
      return false;
    }
    fillVariable(node, element);
    return true;
  case ElementKind::Box:
    fillBox(node, element);
    return true;
  case ElementKind::Contact:
  case ElementKind::Coil:
    fillContactOrCoil(node, element);
    break;
  case ElementKind::Junction:
  case ElementKind::Continuation:
    element.name = attributeOf(node, "name");
    element.order = isInCfc(node) ? 0 : element.order;
    break;
  case ElementKind::Label:
  case ElementKind::Jump:
    element.name = document_.name(node, "label").text;
    break;
  default:
    break;
  }
  if (element.kind != ElementKind::Rail && element.kind != ElementKind::Label &&
      element.kind != ElementKind::Continuation) {
    addInput(node, element,
             {.negated = element.kind >= ElementKind::Jump && document_.flag(node, "negated")});
  }
  element.outputs.resize(element.kind < ElementKind::Label ? 1 : 0);
  return true;
}

void Diagram::fillVariable(Node node, Element& element) {
  const bool isBoth = tagOf(node) == "inOutVariable";
  element.operand = operandOf(node, "expression");
  element.text = document_.textOf(childOf(node, "expression")).content;
  if (tagOf(node) == "outVariable" || (isBoth && !connectionsOf(node).empty())) {
    addInput(node, element,
             {.negated = document_.flag(node, isBoth ? "negatedIn" : "negated"),
              .edge = edgeOf(node, isBoth ? "edgeIn" : "edge")});
    element.storage = storageOf(node, isBoth ? "storageIn" : "storage");
  } else {
    element.order = 0;
  }
  if (tagOf(node) != "outVariable") {
    element.outputs.push_back({.negated = document_.flag(node, isBoth ? "negatedOut" : "negated"),
                               .edge = edgeOf(node, isBoth ? "edgeOut" : "edge")});
    refuseStorage(node, isBoth ? "storageOut" : "storage");
  }
}

void Diagram::fillContactOrCoil(Node node, Element& element) {
  element.operand = operandOf(node, "variable");
  element.text = document_.textOf(childOf(node, "variable")).content;
  element.negated = document_.flag(node, "negated");
  element.edge = edgeOf(node, "edge");
  if (element.kind == ElementKind::Coil) {
    element.storage = storageOf(node, "storage");
  } else {
    refuseStorage(node, "storage");
  }
}

void Diagram::fillBox(Node node, Element& element) {
  const Context& context = document_.context();
  element.name = document_.dottedName(node, "typeName").text;
  const std::string instance(attributeOf(node, "instanceName"));
  const std::size_t dot = element.name.rfind('.');
  const std::string_view callType = trim(additionOf(node, "CallType").child_value());
  if (const Node code = additionOf(node, "STCode"); !code.empty()) {
    element.kind = ElementKind::Code;
    element.text = document_.textOf(code).content;
    element.code = parseStatements(document_.textOf(code).fragment(), context.options, context.diagnostics);
  } else if (isDottedName(instance) && dot != std::string::npos &&
             (sameName(callType, "method") || sameName(callType, "action"))) {
    element.name = instance + element.name.substr(dot);
  } else if (!instance.empty()) {
    element.operand = document_.expression(node, "instanceName");
    element.text = instance;
  }
  addPins(node, element);
}

void Diagram::addPins(Node node, Element& element) {
  const bool byPosition = hasNonStandardPinNames(node);
  const auto pinOf = [&](Node variable) {
    const std::string_view name = attributeOf(variable, "formalParameter");
    const bool isEnable = sameName(name, "EN") || sameName(name, "ENO");
    refuseStorage(variable, "storage");
    Pin pin{.negated = document_.flag(variable, "negated"), .edge = edgeOf(variable, "edge")};
    if (isEnable || (!byPosition && !name.empty())) {
      pin.name = document_.name(variable, "formalParameter").text;
    }
    return pin;
  };
  for (const Node list : childrenOf(node)) {
    if (childrenOf(list).size() > Network::maxPins) {
      document_.context().diagnostics.report(
          code::limitExceeded, element.where,
          "the box has more than {} parameters on a side; pass a structure", Network::maxPins);
      return;
    }
  }
  for (const Node variable : childrenOf(childOf(node, "inputVariables"))) {
    addInput(variable, element, pinOf(variable));
  }
  for (const Node variable : childrenOf(childOf(node, "outputVariables"))) {
    element.outputs.push_back(pinOf(variable));
  }
  for (const Node variable : childrenOf(childOf(node, "inOutVariables"))) {
    Pin pin = pinOf(variable);
    pin.inOut = true;
    addInput(variable, element, pin);
    element.outputs.push_back(pin);
  }
}

void Diagram::addInput(Node holder, Element& element, Pin pin) {
  inputs_.push_back({network_.elements.size(), element.inputs.size(), holder});
  element.inputs.push_back(std::move(pin));
}

/// An output may name its variable itself, in place of a connection.
void Diagram::addOutputTargets(Node box) {
  const std::size_t index = network_.elements.size() - 1;
  std::size_t output = 0;
  for (const Node variable : childrenOf(childOf(box, "outputVariables"))) {
    const Text target = document_.textOf(childOf(childOf(variable, "connectionPointOut"), "expression"));
    if (!target.isBlank()) {
      const Element& source = network_.elements[index];
      Element store{
          .where = target.start, .x = source.x, .y = source.y, .operand = document_.expression(target)};
      store.text = target.content;
      store.inputs.push_back({.wires = {{index, output}}});
      network_.elements.push_back(std::move(store));
    }
    ++output;
  }
}

void Diagram::addResult(Node holder, ExpressionPtr variable) {
  Element element{.where = variable->where, .y = coordinateOf(holder.parent(), "y"), .operand = variable};
  element.text = "transition " + std::string(attributeOf(holder.parent(), "localId"));
  addInput(holder, element);
  network_.elements.push_back(std::move(element));
}

Node Diagram::soleOperand(Node holder) const {
  const std::vector<Node> connections = connectionsOf(holder);
  const auto id = connections.size() == 1 ? numberIn<std::uint64_t>(attributeOf(connections[0], "refLocalId"))
                                          : std::nullopt;
  const auto source = id ? ids_.find(*id) : ids_.end();
  if (source == ids_.end()) {
    return {};
  }
  const auto& [node, index] = source->second;
  if (tagOf(node) != "inVariable" || !index) {
    return {};
  }
  const Pin& pin = network_.elements[*index].outputs.front();
  return pin.negated || pin.edge != Edge::None ? Node() : childOf(node, "expression");
}

std::optional<std::size_t> Diagram::outputOf(const Element& source, Node box, Node connection) const {
  if (source.outputs.empty()) {
    return std::nullopt;
  }
  if (tagOf(box) != "block") {
    return 0;
  }
  const std::string_view wanted = attributeOf(connection, "formalParameter");
  std::vector<Node> pins = childrenOf(childOf(box, "outputVariables"));
  std::ranges::copy(childrenOf(childOf(box, "inOutVariables")), std::back_inserter(pins));
  const auto nameOf = [](Node pin) { return attributeOf(pin, "formalParameter"); };
  auto pin = std::ranges::find_if(pins, [&](Node candidate) { return sameName(nameOf(candidate), wanted); });
  // A connection that names no pin can only mean the one that is not ENO, or in CODESYS the first.
  if (pin == pins.end() && (wanted.empty() || sameName(wanted, source.name))) {
    const auto isValue = [&](Node candidate) { return !sameName(nameOf(candidate), "ENO"); };
    if (pins.size() == 1 || (document_.isCodesys() && wanted.empty() && !isInCfc(box))) {
      pin = pins.begin();
    } else if (std::ranges::count_if(pins, isValue) == 1 || isInCfc(box)) {
      pin = std::ranges::find_if(pins, isValue);
    }
  }
  return pin == pins.end() ? std::nullopt : std::optional<std::size_t>(pin - pins.begin());
}

std::vector<Node> Diagram::wiresInto(Node holder) const {
  std::vector<Node> wires;
  std::vector<Node> open = connectionsOf(holder);
  std::set<Node> passed;
  for (std::size_t next = 0; next < open.size(); ++next) {
    const auto id = numberIn<std::uint64_t>(attributeOf(open[next], "refLocalId"));
    const auto source = id ? ids_.find(*id) : ids_.end();
    if (source == ids_.end() || !isPartOfWire(source->second.first)) {
      wires.push_back(open[next]);
    } else if (passed.insert(source->second.first).second) {
      std::ranges::copy(connectionsOf(source->second.first), std::back_inserter(open));
    }
  }
  return wires;
}

void Diagram::connect(const Input& input) {
  const Location where = network_.elements[input.element].where;
  const auto fail = [&](Node connection, const std::string& problem) {
    Location place = document_.where(connection);
    place.file = where.file;
    document_.context().diagnostics.report(code::badDrawing, place, "{}; draw the connection again", problem);
  };
  std::vector<Wire> wires;
  for (const Node connection : wiresInto(input.holder)) {
    const std::string_view id = attributeOf(connection, "refLocalId");
    const auto number = numberIn<std::uint64_t>(id);
    const auto source = number ? ids_.find(*number) : ids_.end();
    if (source == ids_.end()) {
      fail(connection,
           fmt::format("its input comes from `{}`, but no element with an output has that `localId`",
                       excerpt(id)));
    } else if (const auto& [node, index] = source->second; index) {
      if (const auto output = outputOf(network_.elements[*index], node, connection)) {
        wires.push_back({*index, *output});
      } else {
        fail(connection, fmt::format("its input comes from element {}, which has no output `{}`", id,
                                     excerpt(attributeOf(connection, "formalParameter"))));
      }
    }
  }
  // An input may hold its expression itself, in place of a connection.
  const Text direct = document_.textOf(childOf(childOf(input.holder, "connectionPointIn"), "expression"));
  if (!direct.isBlank()) {
    const Element& reader = network_.elements[input.element];
    wires.push_back({network_.elements.size()});
    network_.elements.push_back({.where = where,
                                 .x = reader.x,
                                 .y = reader.y,
                                 .operand = document_.expression(direct),
                                 .outputs = {{}},
                                 .text = direct.content});
  }
  network_.elements[input.element].inputs[input.pin].wires = std::move(wires);
}

void Diagram::joinConnectors() {
  Diagnostics& diagnostics = document_.context().diagnostics;
  NameMap<std::size_t> connectors;
  for (std::size_t index = 0; index < network_.elements.size(); ++index) {
    const Element& element = network_.elements[index];
    if (element.kind == ElementKind::Junction && !connectors.try_emplace(element.name, index).second) {
      diagnostics.report(code::badDrawing, element.where, "another connector has the same name; rename one");
    }
  }
  for (Element& element : network_.elements) {
    if (element.kind != ElementKind::Continuation) {
      continue;
    }
    if (const auto connector = connectors.find(element.name); connector != connectors.end()) {
      element.inputs.push_back({.wires = {{connector->second}}});
    } else {
      diagnostics.report(code::badDrawing, element.where, "no connector has its name; add one or rename it");
    }
  }
}

std::shared_ptr<const Network> Diagram::finish() {
  if (network_.elements.size() > Network::maxElements) {
    return nullptr;
  }
  for (const Input& input : inputs_) {
    connect(input);
  }
  joinConnectors();
  if (document_.context().diagnostics.errorCount() > errorsBefore_) {
    return nullptr;
  }
  return std::make_shared<const Network>(std::move(network_));
}

ExpressionPtr Diagram::operandOf(Node node, std::string_view tag) const {
  const Text text = document_.textOf(childOf(node, tag));
  if (text.isBlank() || trim(text.content) == "???") {
    document_.fail(node, "it names no variable; enter one or delete it");
    return nullptr;
  }
  return document_.expression(text);
}

Edge Diagram::edgeOf(Node node, const char* attribute) const {
  const std::string_view text = attributeOf(node, attribute);
  if (sameName(text, "rising") || sameName(text, "falling")) {
    return sameName(text, "rising") ? Edge::Rising : Edge::Falling;
  }
  if (!text.empty() && !sameName(text, "none")) {
    document_.fail(node, "`{}` is `none`, `rising` or `falling`, not `{}`", attribute, excerpt(text));
  }
  return Edge::None;
}

Storage Diagram::storageOf(Node node, const char* attribute) const {
  const std::string_view text = attributeOf(node, attribute);
  if (sameName(text, "set") || sameName(text, "reset")) {
    return sameName(text, "set") ? Storage::Set : Storage::Reset;
  }
  if (!text.empty() && !sameName(text, "none")) {
    document_.fail(node, "`{}` is `none`, `set` or `reset`, not `{}`", attribute, excerpt(text));
  }
  return Storage::None;
}

void Diagram::refuseStorage(Node node, const char* attribute) const {
  if (storageOf(node, attribute) != Storage::None) {
    document_.context().diagnostics.report(
        code::unsupportedElement, document_.where(node),
        "only a coil or a written variable can set or reset; move `{}` to one", attribute);
  }
}

} // namespace stc::importing::plcopen
