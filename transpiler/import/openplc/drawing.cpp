#include "import/openplc/drawing.hpp"

#include "import/fields.hpp"
#include "syntax/network.hpp"

#include <algorithm>
#include <map>
#include <optional>
#include <set>

namespace stc::importing::openplc {

using namespace syntax;

namespace {

/// Each rung counts its heights from its own top.
constexpr double rungSpacing = 1e7;

class RungReader {
public:
  /// `title` says where the rung is, for messages.
  RungReader(JsonText& json, Network& network, std::string title, double top)
      : json_(json), elements_(network.elements), notes_(network.notes), title_(std::move(title)), top_(top) {
  }

  void read(Json rung) {
    const std::size_t errorsBefore = json_.context().diagnostics.errorCount();
    const std::vector<Json> nodes = json_.list(rung, "nodes");
    if (elements_.size() + nodes.size() > Network::maxElements) {
      json_.context().diagnostics.report(code::limitExceeded, json_.here(),
                                         "the drawing has more than {} elements; split it",
                                         Network::maxElements);
      return;
    }
    notes_.push_back({rung["comment"].text(), top_ - rungSpacing / 2, elements_.size()});
    for (const Json node : nodes) {
      add(node);
    }
    for (const Json edge : json_.list(rung, "edges")) {
      connect(edge["source"].text(), edge["sourceHandle"].text(), edge["target"].text(),
              edge["targetHandle"].text());
    }
    for (const Json node : nodes) {
      attachToBlock(node);
    }
    joinConnectors();
    if (json_.context().diagnostics.errorCount() == errorsBefore) {
      warnOfDeadEnds();
    }
  }

private:
  void fail(Location where, std::string_view problem, const Code& code = code::badDrawing) const {
    json_.context().diagnostics.report(code, where, "{}", problem);
  }

  /// Comments, the right rail, a pin of a ladder's box that is left open, and a variable without a name.
  static bool doesNothing(const std::string& type, Json data) {
    const bool isNameless = trim(data["variable"]["name"].text()).empty();
    return type == "comment" || (type == "powerRail" && data["variant"].text() == "right") ||
           (isNameless && (type == "variable" || type == "input-variable" || type == "output-variable"));
  }

  Location placeOf(Json node) {
    const Json data = node["data"];
    const std::string type = node["type"].text();
    const std::string detail = (type == "block" ? data["variant"] : data["variable"])["name"].text();
    Location where = json_.find(node["id"].text());
    where.file = json_.context().sources.part(
        *where.file,
        fmt::format("{}{} {}", excerpt(type), detail.empty() ? "" : " (" + excerpt(detail) + ")", title_));
    return where;
  }

  void add(Json node) {
    const std::string type = node["type"].text();
    const Json data = node["data"];
    Element element{.where = placeOf(node),
                    .x = node["position"]["x"].number(),
                    .y = top_ + node["position"]["y"].number(),
                    .order = numberIn<std::uint64_t>(data["executionOrder"].text()).value_or(0)};
    element.text = data["variable"]["name"].text();
    if (type == "comment") {
      notes_.push_back({data["content"].text(), element.y, elements_.size()});
    }
    const bool isElement = !doesNothing(type, data) && fill(type, data, element);
    const auto index = isElement ? std::optional(elements_.size()) : std::nullopt;
    if (!ids_.try_emplace(node["id"].text(), index).second) {
      fail(element.where, "another element has the same `id`; draw it again");
    }
    if (isElement) {
      elements_.push_back(std::move(element));
    } else if (type.ends_with("-variable")) {
      json_.context().diagnostics.report(code::ignoredConstruct, element.where,
                                         "it names no variable, so it is left out; enter one or delete it");
    }
  }

  /// False for a node that stc cannot translate.
  bool fill(const std::string& type, Json data, Element& element) {
    if (type == "block") {
      fillBox(data, element);
    } else if (type == "contact" || type == "coil") {
      element.kind = type == "coil" ? ElementKind::Coil : ElementKind::Contact;
      fillContactOrCoil(data, element);
    } else if (type == "variable") {
      fillVariable(data["variant"].text(), data, element);
    } else if (type.ends_with("-variable")) {
      fillVariable(type.substr(0, type.find('-')), data, element);
    } else if (type == "powerRail" || type == "continuation") {
      element.kind = type == "powerRail" ? ElementKind::Rail : ElementKind::Continuation;
      element.name = data["variable"]["name"].text();
      element.outputs.resize(1);
    } else if (type == "parallel" || type == "connector") {
      element.kind = ElementKind::Junction;
      element.name = type == "connector" ? data["variable"]["name"].text() : "";
      element.inputs.resize(1);
      element.outputs.resize(1);
    } else {
      fail(element.where, "stc cannot translate this element; replace it with standard elements or with ST",
           code::unsupportedElement);
      return false;
    }
    return true;
  }

  [[nodiscard]] ExpressionPtr operandOf(Json data, Location where) const {
    const std::string text = data["variable"]["name"].text();
    if (trim(text).empty() || trim(text) == "???") {
      fail(where, "it names no variable; enter one or delete it");
      return nullptr;
    }
    return json_.expression(text, where);
  }

  void refuseVariant(std::string_view variant, Location where) const {
    fail(where, fmt::format("stc does not know its kind `{}`; choose another", excerpt(variant)),
         code::unsupportedElement);
  }

  void fillContactOrCoil(Json data, Element& element) const {
    element.operand = operandOf(data, element.where);
    element.inputs.resize(1);
    element.outputs.resize(1);
    const std::string variant = data["variant"].text();
    if (variant == "negated") {
      element.negated = true;
    } else if (variant == "risingEdge" || variant == "fallingEdge") {
      element.edge = variant == "risingEdge" ? Edge::Rising : Edge::Falling;
    } else if (element.kind == ElementKind::Coil && (variant == "set" || variant == "reset")) {
      element.storage = variant == "set" ? Storage::Set : Storage::Reset;
    } else if (variant != "default") {
      refuseVariant(variant, element.where);
    }
  }

  void fillVariable(const std::string& direction, Json data, Element& element) const {
    element.operand = operandOf(data, element.where);
    const Pin pin{.negated = data["negated"].isTrue()};
    if (direction == "output") {
      element.inputs.push_back(pin);
    } else if (direction == "input" || direction == "inout") {
      // An in-out gets its input when an edge leads to it.
      element.outputs.push_back(pin);
    } else {
      refuseVariant(direction, element.where);
    }
  }

  void fillBox(Json data, Element& element) const {
    const Json variant = data["variant"];
    element.kind = ElementKind::Box;
    element.name = variant["name"].text();
    if (!isDottedName(element.name)) {
      fail(element.where, "it names no function or block; choose one or delete it");
    } else if (variant["type"].text() == "function-block") {
      element.operand = operandOf(data, element.where);
    }
    for (const Json variable : variant["variables"].items()) {
      const std::string role = lower(variable["class"].text());
      if (role == "input" || role == "inout") {
        pinNamed(element.inputs, variable["name"].text(), element.where);
        element.inputs.back().inOut = role == "inout";
      }
      if (role == "inout") {
        element.outputs.push_back(element.inputs.back());
      }
    }
  }

  /// The position of a box's pin, which is added if it is new.
  std::size_t pinNamed(std::vector<Pin>& pins, const std::string& name, Location where) const {
    const auto pin = std::ranges::find_if(pins, [&](const Pin& other) { return sameName(other.name, name); });
    if (pin != pins.end()) {
      return pin - pins.begin();
    }
    if (pins.size() == Network::maxPins) {
      fail(where,
           fmt::format("the box has more than {} parameters on a side; pass a structure", Network::maxPins),
           code::limitExceeded);
      return 0;
    }
    if (!isIdentifier(name)) {
      fail(where, fmt::format("`{}` is no name of a parameter; draw the connection again", excerpt(name)));
    }
    pins.push_back({.name = name});
    return pins.size() - 1;
  }

  void connect(const std::string& sourceId, const std::string& output, const std::string& targetId,
               const std::string& input) {
    const auto source = ids_.find(sourceId);
    const auto target = ids_.find(targetId);
    if (source == ids_.end() || target == ids_.end()) {
      const std::string& missing = source == ids_.end() ? sourceId : targetId;
      fail(json_.find(missing),
           fmt::format("a connection {} ends at `{}`, which is no element; draw it again", title_,
                       excerpt(missing)));
      return;
    }
    const std::optional<std::size_t> from = source->second;
    const std::optional<std::size_t> to = target->second;
    if (!from || !to) {
      return;
    }
    Element& writer = elements_[*from];
    Element& reader = elements_[*to];
    const Wire wire{*from,
                    writer.kind == ElementKind::Box ? pinNamed(writer.outputs, output, writer.where) : 0};
    const std::size_t pin =
        reader.kind == ElementKind::Box ? pinNamed(reader.inputs, input, reader.where) : 0;
    if (reader.kind == ElementKind::Variable) {
      reader.inputs.resize(1);
    }
    if (writer.outputs.empty() || reader.inputs.empty()) {
      fail(reader.where, "a connection to it runs backwards; draw it again");
      return;
    }
    reader.inputs[pin].wires.push_back(wire);
    wired_.insert({sourceId, targetId});
  }

  /// A ladder's variable names its box and pin itself, and so needs no edge.
  void attachToBlock(Json node) {
    const std::string id = node["id"].text();
    const Json block = node["data"]["block"];
    if (node["type"].text() != "variable" || wired_.contains(id) || !ids_.at(id)) {
      return;
    }
    if (node["data"]["variant"].text() == "input") {
      connect(id, "", block["id"].text(), block["handleId"].text());
    } else {
      connect(block["id"].text(), block["handleId"].text(), id, "");
    }
  }

  void joinConnectors() {
    NameMap<std::size_t> connectors;
    for (std::size_t index = first_; index < elements_.size(); ++index) {
      const Element& element = elements_[index];
      if (element.kind == ElementKind::Junction && !element.name.empty() &&
          !connectors.try_emplace(element.name, index).second) {
        fail(element.where, "another connector has the same name; rename one");
      }
    }
    for (Element& element : std::span(elements_).subspan(first_)) {
      if (element.kind != ElementKind::Continuation) {
        continue;
      }
      if (const auto connector = connectors.find(element.name); connector != connectors.end()) {
        element.inputs.push_back({.wires = {{connector->second}}});
      } else {
        fail(element.where, "no connector has its name; add one or rename it");
      }
    }
  }

  /// A lost connection would otherwise take a condition out of the rung unnoticed.
  void warnOfDeadEnds() const {
    std::vector<std::size_t> open;
    for (std::size_t index = first_; index < elements_.size(); ++index) {
      const ElementKind kind = elements_[index].kind;
      if (kind == ElementKind::Coil || kind == ElementKind::Box || kind == ElementKind::Variable) {
        open.push_back(index);
      }
    }
    std::set<std::size_t> used(open.begin(), open.end());
    while (!open.empty()) {
      const Element& reader = elements_[open.back()];
      open.pop_back();
      for (const Pin& pin : reader.inputs) {
        for (const Wire& wire : pin.wires) {
          if (used.insert(wire.element).second) {
            open.push_back(wire.element);
          }
        }
      }
    }
    for (std::size_t index = first_; index < elements_.size(); ++index) {
      if (elements_[index].kind == ElementKind::Contact && !used.contains(index)) {
        json_.context().diagnostics.report(
            code::ignoredConstruct, elements_[index].where,
            "it leads to no coil or box, so it is left out; connect it or delete it");
      }
    }
  }

  JsonText& json_;
  std::vector<Element>& elements_;
  std::vector<DrawnComment>& notes_;
  std::size_t first_ = elements_.size();
  std::string title_;
  double top_;
  /// For each node: its element, unless it does nothing.
  std::map<std::string, std::optional<std::size_t>> ids_;
  std::set<std::string> wired_;
};

} // namespace

void readDrawing(Json drawing, JsonText& json, Unit& unit) {
  const Diagnostics& diagnostics = json.context().diagnostics;
  const std::size_t errorsBefore = diagnostics.errorCount();
  Network network;
  if (!drawing["rung"].isEmpty()) {
    RungReader(json, network, "of POU " + unit.name.text, 0).read(drawing["rung"]);
  } else {
    int number = 0;
    for (const Json rung : json.list(drawing, "rungs")) {
      ++number;
      const std::string title = fmt::format("in rung {} of POU {}", number, unit.name.text);
      RungReader(json, network, title, number * rungSpacing).read(rung);
    }
  }
  if (diagnostics.errorCount() == errorsBefore) {
    unit.body = std::make_shared<const Network>(std::move(network));
  } else {
    unit.damaged = true;
  }
}

} // namespace stc::importing::openplc
