// A network is a list of expression trees. Contacts in series are an AND box, parallel ones an OR box, and a
// coil is an assignment. Elements are numbered as each tree is walked, so that they run in that order.
#include "import/twincat/networks.hpp"

#include "import/fields.hpp"
#include "import/twincat/archive.hpp"
#include "syntax/network.hpp"

#include <algorithm>

namespace stc::importing::twincat {
namespace {

using syntax::Element;
using syntax::ElementKind;
using syntax::Pin;
using syntax::Wire;

/// The format is not published. These are the values whose meaning projects show beyond doubt, and any other
/// value, also a sum of these, is refused.
enum class Flag { None = 0, Negated = 1, Set = 2, Reset = 3, Jump = 4, Rising = 16, Falling = 32, Other };

/// Of an object's field `Flags`, or of an item of `InputFlags`.
Flag flagIn(Node flags) {
  const auto number = isNull(flags) ? 0 : numberIn<std::uint8_t>(textIn(flags, "Flags"));
  return number && *number < static_cast<int>(Flag::Other) ? static_cast<Flag>(*number) : Flag::Other;
}

std::vector<std::string> pinNames(Node box, const char* side) {
  std::vector<std::string> names;
  for (const Node name : itemsOf(fieldOf(box, side), "Names")) {
    names.emplace_back(trim(unquoted(name)));
  }
  return names;
}

class NetworkReader {
public:
  NetworkReader(Document& document, Diagnostics& diagnostics)
      : document_(document), diagnostics_(diagnostics) {}

  void read(Node network) {
    if (textIn(network, "OutCommented") == "true") {
      return;
    }
    if (textIn(network, "ILActive") == "true") {
      refuse(network, "a network that is shown as IL");
      return;
    }
    for (const char* field : {"Title", "Comment"}) {
      this->network.notes.push_back({std::string(textIn(network, field)), 0, this->network.elements.size()});
    }
    if (const std::string_view label = textIn(network, "Label"); !label.empty()) {
      add({.kind = ElementKind::Label, .where = document_.where(network), .name = std::string(label)});
    }
    branches_.clear();
    for (const Node item : itemsOf(network, "NetworkItems")) {
      readItem(item, false);
    }
  }

  syntax::Network network;

private:
  void refuse(Node node, std::string_view what) { refuseDrawn(document_.where(node), what, diagnostics_); }

  void refuseFlags(Node flags, std::string_view place) {
    refuse(flags, fmt::format("the flags `{}` on {}", excerpt(textIn(flags, "Flags")), place));
  }

  void reject(Node node, std::string_view problem) {
    diagnostics_.report(code::badDrawing, document_.where(node), "{}", problem);
  }

  /// Returns the element's first output.
  Wire add(Element element) {
    const bool onlyGives = element.inputs.empty() && element.kind != ElementKind::Box &&
                           element.kind != ElementKind::Label && element.kind != ElementKind::Code;
    element.order = onlyGives ? 0 : network.elements.size() + 1;
    network.elements.push_back(std::move(element));
    return {network.elements.size() - 1};
  }

  Pin addOperator(std::string name, std::vector<Pin> inputs, Node node) {
    const bool isImplied = inputs.size() == 1;
    return {.wires = {add({.kind = ElementKind::Box,
                           .where = document_.where(node),
                           .name = std::move(name),
                           .inputs = std::move(inputs),
                           .outputs = {{}},
                           .isImplied = isImplied})}};
  }

  /// Keeps a value for several readers, although one of them may write the variable that it came from.
  Pin held(Pin value, Node node) {
    if (value.wires.empty()) {
      return value;
    }
    const Element& source = network.elements[value.wires.front().element];
    const bool mayChange = source.kind == ElementKind::Variable &&
                           !std::holds_alternative<syntax::Literal>(source.operand->node);
    return mayChange || value.edge != syntax::Edge::None ? addOperator("MOVE", {std::move(value)}, node)
                                                         : value;
  }

  /// Null for an operand that is left empty.
  syntax::ExpressionPtr expressionOf(Node operand) {
    const Node value = fieldOf(operand, "Operand");
    return trim(unquoted(value)).empty() ? nullptr : archivedExpression(value, document_, diagnostics_);
  }

  void applyInputFlags(Node flags, Pin& pin) {
    const Flag flag = flagIn(flags);
    const bool isEdge = flag == Flag::Rising || flag == Flag::Falling;
    if (flag == Flag::None) {
      return;
    }
    if ((flag != Flag::Negated && !isEdge) || pin.negated || pin.edge != syntax::Edge::None) {
      refuseFlags(flags, "a contact or an input");
    } else if (isEdge) {
      pin.edge = flag == Flag::Rising ? syntax::Edge::Rising : syntax::Edge::Falling;
    } else {
      pin.negated = true;
    }
  }

  /// The pin that takes the item's value; it has no wire where nothing is connected.
  Pin readItem(Node item, bool isWanted = true) {
    const std::string_view kind = classOf(item);
    if (isNull(item)) {
      return {};
    }
    if (const Node flags = fieldOf(item, "Flags"); flagIn(flags) != Flag::None) {
      refuseFlags(flags, "a whole element");
    }
    if (kind == "BoxTreeOperand") {
      return readOperand(fieldOf(item, "Operand"));
    }
    if (kind == "BoxTreeAssign") {
      return readAssignment(item, isWanted);
    }
    if (kind == "BoxTreeBox") {
      return readBox(item, isWanted);
    }
    if (kind == "BoxTreeDemux") {
      return readBranch(item);
    }
    if (kind != "BoxTreeTerminator") {
      refuse(item, fmt::format("a `{}`", excerpt(kind)));
    } else if (const Node input = fieldOf(item, "Input"); !isNull(input)) {
      return readItem(input, isWanted);
    }
    return {.wires = {add({.kind = ElementKind::Rail, .where = document_.where(item), .outputs = {{}}})}};
  }

  Pin readOperand(Node operand) {
    Pin pin;
    if (syntax::ExpressionPtr value = expressionOf(operand)) {
      pin.wires = {add({.where = document_.where(operand),
                        .operand = std::move(value),
                        .outputs = {{}},
                        .text = std::string(textIn(operand, "Operand"))})};
      applyInputFlags(fieldOf(operand, "Flags"), pin);
    }
    return pin;
  }

  /// The first item with a number has the input, and the later ones take its value up.
  Pin readBranch(Node item) {
    const std::string number(textIn(item, "VarId"));
    if (const Node input = fieldOf(item, "Input"); !isNull(input)) {
      branches_[number] = held(readItem(input), item);
    } else if (!branches_.contains(number)) {
      reject(item, "this branch starts nowhere; draw it again");
    }
    return branches_[number];
  }

  Pin readAssignment(Node item, bool isWanted) {
    const std::vector<Node> targets = itemsOf(fieldOf(item, "OutputItems"), "OutputItems");
    Pin value = readItem(fieldOf(item, "RValue"));
    if (targets.size() > 1 || isWanted) {
      value = held(std::move(value), item);
    }
    for (const Node target : targets) {
      addTarget(target, value);
    }
    return value;
  }

  /// A coil, a variable or a jump.
  void addTarget(Node target, Pin value) {
    if (textIn(target, "Operand").empty()) {
      return;
    }
    const Node flags = fieldOf(target, "Flags");
    const Flag flag = flagIn(flags);
    Element element{.where = document_.where(fieldOf(target, "Operand"))};
    if (flag == Flag::Jump) {
      element.kind = ElementKind::Jump;
      element.name = textIn(target, "Operand");
    } else if (flag > Flag::Jump) {
      refuseFlags(flags, "a coil or an output");
      return;
    } else {
      element.operand = expressionOf(target);
      element.text = textIn(target, "Operand");
    }
    if (flag == Flag::Set || flag == Flag::Reset) {
      element.storage = flag == Flag::Set ? syntax::Storage::Set : syntax::Storage::Reset;
    } else if (flag == Flag::Negated) {
      value = addOperator("NOT", {std::move(value)}, target);
    }
    element.inputs = {std::move(value)};
    add(std::move(element));
  }

  std::vector<Pin> readInputs(Node box) {
    const std::vector<std::string> names = pinNames(box, "InputParam");
    const std::vector<Node> flags = itemsOf(box, "InputFlags");
    std::vector<Pin> inputs;
    for (const Node item : itemsOf(box, "InputItems")) {
      Pin pin = readItem(item);
      if (inputs.size() < flags.size()) {
        applyInputFlags(flags[inputs.size()], pin);
      }
      pin.name = inputs.size() < names.size() ? names[inputs.size()] : "";
      inputs.push_back(std::move(pin));
    }
    return inputs;
  }

  /// Each line is put where it stands in the file.
  syntax::Statements readSnippet(Node box, std::string& written) {
    const Node text = fieldOf(fieldOf(fieldOf(box, "STSnippet"), "STSnippet"), "TextDocument");
    const Location start = document_.where(box);
    Location end = start;
    std::string code;
    for (const Node line : itemsOf(text, "TextLines")) {
      const Node value = fieldOf(line, "Text");
      const Location place = document_.textOf(value).start;
      const std::string piece = std::string(std::max(place.line, end.line + 1) - end.line, '\n') +
                                std::string(place.column, ' ') + std::string(unquoted(value));
      end = placeAfter(end, piece);
      code += piece;
      written += std::string(unquoted(value)) + '\n';
    }
    if (text.empty()) {
      reject(box, "this EXECUTE box has lost its text; draw it again");
    }
    return syntax::parseStatements({code, start}, document_.context().options, diagnostics_);
  }

  void nameCallee(Node box, Element& element) {
    const Node instance = fieldOf(box, "Instance");
    const std::string_view call = textIn(box, "CallType");
    element.name = textIn(box, "BoxType");
    if (textIn(box, "ProvidesSTSnippet") == "true") {
      element.kind = ElementKind::Code;
      element.code = readSnippet(box, element.text);
    } else if (!isDottedName(element.name)) {
      reject(box, "this box names no function or block; name one");
    } else if (call != "Method" && call != "Action") {
      element.operand = expressionOf(instance);
      element.text = textIn(instance, "Operand");
      if (element.operand == nullptr && call == "FunctionBlock") {
        reject(box, "this box names no instance; name one above it");
      }
    } else if (const std::string_view object = textIn(instance, "Operand"); isDottedName(object)) {
      element.name = fmt::format("{}.{}", object, element.name.substr(element.name.rfind('.') + 1));
    } else if (!object.empty()) {
      refuse(box, "a method of such an instance");
    }
  }

  /// Among a box's outputs, a null stands for the one that leads on to the right.
  Pin readBox(Node box, bool isWanted) {
    static const NameSet comparisons{"EQ", "NE", "GT", "GE", "LT", "LE"};
    Element element{.kind = ElementKind::Box, .where = document_.where(box), .inputs = readInputs(box)};
    nameCallee(box, element);
    const std::vector<Node> targets = itemsOf(fieldOf(box, "OutputItems"), "OutputItems");
    const std::vector<std::string> names = pinNames(box, "OutputParam");
    const std::size_t main = targets.empty() ? 0 : std::ranges::find_if(targets, isNull) - targets.begin();
    const std::size_t count = std::max<std::size_t>(targets.size(), isWanted ? 1 : 0);
    for (std::size_t index = 0; index < count; ++index) {
      element.outputs.push_back({.name = index < names.size() ? names[index] : ""});
    }
    if (!isWanted && count == 1 && element.outputs.front().name.empty() && isNull(targets.front())) {
      element.outputs.clear();
    }
    const bool hasEnable = textIn(box, "EN") == "true";
    if (hasEnable && (element.inputs.empty() || !sameName(element.inputs.front().name, "EN"))) {
      refuse(box, "an EN that is not the first input");
      return {};
    }
    if (isWanted && (main >= count || std::ranges::count_if(targets, isNull) > 1 ||
                     (element.operand && element.outputs[main].name.empty()))) {
      refuse(box, "a wire that starts at no single output");
      return {};
    }
    // A comparison in a rung has EN and no ENO, and passes power on like a contact.
    std::optional<Pin> power;
    if (hasEnable && isWanted && !sameName(element.outputs[main].name, "ENO")) {
      if (!comparisons.contains(element.name)) {
        refuse(box, "the output of a box that has EN and no ENO");
      }
      power = std::move(element.inputs.front());
      power->name.clear();
      element.inputs.erase(element.inputs.begin());
    }
    const std::size_t added = add(std::move(element)).element;
    for (std::size_t index = 0; index < targets.size(); ++index) {
      addTarget(targets[index], {.wires = {{added, index}}});
    }
    const Pin result{.wires = {{added, main}}};
    if (!isWanted) {
      return {};
    }
    return power ? addOperator("AND", {*power, result}, box) : result;
  }

  Document& document_;
  Diagnostics& diagnostics_;
  /// The branch points of the network that is being read.
  NameMap<Pin> branches_;
};

} // namespace

syntax::Body readNetworks(Node nwl, std::string_view owner, Document& document, Diagnostics& diagnostics) {
  const std::size_t errorsBefore = diagnostics.errorCount();
  const Node list = fieldOf(archivedObject(nwl), "NetworkList");
  if (list.empty()) {
    diagnostics.report(code::badXml, document.where(nwl),
                       "this drawing has no list of networks; save it again from TwinCAT");
  }
  NetworkReader reader(document, diagnostics);
  reader.network.scale = 0;
  reader.network.showsLogicAsContacts = sameName(textIn(archivedObject(nwl), "DefaultViewMode"), "Ld");
  std::size_t number = 0;
  for (const Node network : childrenOf(list)) {
    const Document::Part part(document, fmt::format("network {} of {}", ++number, owner));
    reader.read(network);
  }
  if (reader.network.elements.size() > syntax::Network::maxElements) {
    diagnostics.report(code::limitExceeded, document.where(nwl),
                       "the drawing has more than {} elements; split it", syntax::Network::maxElements);
  }
  if (diagnostics.errorCount() > errorsBefore) {
    return syntax::Statements{};
  }
  return std::make_shared<const syntax::Network>(std::move(reader.network));
}

} // namespace stc::importing::twincat
