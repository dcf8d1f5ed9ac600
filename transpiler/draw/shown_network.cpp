#include "draw/shown_network.hpp"

#include <algorithm>
#include <set>

namespace stc::draw {
namespace {

using syntax::Element;
using syntax::ElementKind;
using syntax::Network;
using syntax::Pin;
using syntax::Wire;

bool isPlain(const Pin& pin) {
  return !pin.negated && pin.edge == syntax::Edge::None;
}

std::vector<std::size_t> countReaders(const Network& network) {
  std::vector<std::size_t> readers(network.elements.size());
  for (const Element& element : network.elements) {
    for (const Pin& pin : element.inputs) {
      for (const Wire& wire : pin.wires) {
        ++readers[wire.element];
      }
    }
  }
  return readers;
}

void nameAfterDeclaration(Element& box, const syntax::Unit& unit) {
  auto input = box.inputs.begin();
  auto output = box.outputs.begin() + (unit.result && !box.outputs.empty() ? 1 : 0);
  for (const syntax::Variable& variable : unit.variables) {
    const bool isInput =
        variable.section == syntax::Section::Input || variable.section == syntax::Section::InOut;
    if (isInput && input != box.inputs.end()) {
      (input++)->name = variable.name.text;
    } else if (variable.section == syntax::Section::Output && output != box.outputs.end()) {
      (output++)->name = variable.name.text;
    }
  }
}

/// An implied MOVE is a branch of a wire, and an implied NOT the stroke through a coil.
void dropImpliedBoxes(Network& network) {
  for (Element& element : network.elements) {
    if (element.isImplied) {
      element.kind = ElementKind::Junction;
    } else if (element.isStore() && !element.inputs.front().wires.empty()) {
      const Element& source = network.elements[element.inputs.front().wires.front().element];
      element.negated = element.negated || (source.isImplied && source.name == "NOT");
    }
  }
  for (Element& element : network.elements) {
    element.name = element.isImplied ? "" : element.name;
  }
}

/// TwinCAT keeps a rung as a tree of AND and OR boxes. This makes contacts and coils of it again.
class RungRebuilder {
public:
  explicit RungRebuilder(Network& network) : elements_(network.elements), rail_{{elements_.size()}} {
    elements_.push_back({.kind = ElementKind::Rail, .outputs = {{}}});
    readers_ = countReaders(network);
  }

  /// An element stands after those that it reads, so the outer ones come first.
  void run() {
    for (std::size_t index = elements_.size(); index-- > 0;) {
      Element& element = elements_[index];
      if (isLogic(element)) {
        if (canStartRung(element)) {
          rebuild(element, rail_);
        }
      } else if (!element.inputs.empty() && takesRung(element)) {
        Pin& pin = element.inputs.front();
        if (isOperand(pin)) {
          pin = {.name = pin.name, .wires = feed(pin, rail_)};
        }
        if (element.isStore()) {
          element.kind = ElementKind::Coil;
          element.outputs.resize(1);
        }
      }
    }
  }

private:
  static bool isLogic(const Element& element) {
    const auto isLogicInput = [](const Pin& pin) {
      return pin.wires.size() == 1 && !sameName(pin.name, "EN");
    };
    return element.kind == ElementKind::Box && !element.operand && element.outputs.size() == 1 &&
           (sameName(element.name, "AND") || sameName(element.name, "OR")) && !element.inputs.empty() &&
           std::ranges::all_of(element.inputs, isLogicInput);
  }

  /// Whether its first input is the rung, and so a BOOL.
  [[nodiscard]] bool takesRung(const Element& element) const {
    const Pin& pin = element.inputs.front();
    if (pin.wires.empty()) {
      return false;
    }
    if (element.kind == ElementKind::Box) {
      return !pin.inOut && (sameName(pin.name, "EN") || element.operand);
    }
    const Wire& wire = pin.wires.front();
    return element.kind != ElementKind::Contact &&
           (elements_[wire.element].kind != ElementKind::Box || wire.output == 0);
  }

  [[nodiscard]] bool isOperand(const Pin& pin) const {
    const std::size_t index = pin.wires.front().element;
    const Element& source = elements_[index];
    if (source.kind != ElementKind::Variable || !source.inputs.empty() || readers_[index] != 1) {
      return false;
    }
    const auto* literal = std::get_if<syntax::Literal>(&source.operand->node);
    return literal == nullptr || literal->kind == syntax::LiteralKind::Bool;
  }

  /// Whether all that leads to the pin is contacts, which can stand behind others.
  [[nodiscard]] bool passesPower(const Pin& pin) const {
    const std::size_t index = pin.wires.front().element;
    const Element& source = elements_[index];
    const auto passes = [&](const Pin& inner) { return passesPower(inner); };
    return isOperand(pin) ||
           (isPlain(pin) &&
            (source.kind == ElementKind::Rail ||
             (isLogic(source) && readers_[index] == 1 && std::ranges::all_of(source.inputs, passes))));
  }

  [[nodiscard]] bool canStartRung(const Element& logic) const {
    return std::ranges::all_of(logic.inputs, [&](const Pin& pin) {
      const bool startsAtRail = &pin == &logic.inputs.front() || sameName(logic.name, "OR");
      return passesPower(pin) || (startsAtRail && isPlain(pin));
    });
  }

  /// Leads power through what the pin reads, and returns where it comes out.
  std::vector<Wire> feed(const Pin& pin, const std::vector<Wire>& power) {
    Element& source = elements_[pin.wires.front().element];
    if (source.kind == ElementKind::Rail) {
      return power;
    }
    if (isOperand(pin)) {
      source.kind = ElementKind::Contact;
      source.inputs = {{.wires = power}};
      source.negated = pin.negated;
      source.edge = pin.edge;
      source.tap = source.outputs.front().tap;
      source.edgeTap = pin.edgeTap;
    } else if (passesPower(pin)) {
      rebuild(source, power);
    }
    return pin.wires;
  }

  void rebuild(Element& logic, const std::vector<Wire>& power) {
    const bool isSeries = sameName(logic.name, "AND");
    std::vector<Wire> result = isSeries ? power : std::vector<Wire>();
    for (const Pin& pin : logic.inputs) {
      const std::vector<Wire> passed = feed(pin, isSeries ? result : power);
      if (isSeries) {
        result.clear();
      }
      result.insert(result.end(), passed.begin(), passed.end());
    }
    logic = {.kind = ElementKind::Junction, .inputs = {{.wires = result}}, .outputs = {{}}};
  }

  std::vector<Element>& elements_;
  std::vector<Wire> rail_;
  std::vector<std::size_t> readers_;
};

bool isCorner(const Element& element) {
  return element.kind == ElementKind::Junction && element.name.empty() && isPlain(element.inputs.front());
}

/// In their order, and each once.
std::vector<Wire> sourcesBehindCorners(const Network& network, const Pin& pin) {
  std::vector<Wire> sources;
  std::set<std::pair<std::size_t, std::size_t>> seen;
  for (std::vector<Wire> open(pin.wires.rbegin(), pin.wires.rend()); !open.empty();) {
    const Wire wire = open.back();
    open.pop_back();
    const Element& source = network.elements[wire.element];
    if (!seen.emplace(wire.element, wire.output).second) {
      continue;
    }
    if (isCorner(source)) {
      open.insert(open.end(), source.inputs.front().wires.rbegin(), source.inputs.front().wires.rend());
    } else {
      sources.push_back(wire);
    }
  }
  return sources;
}

void dropCorners(Network& network) {
  for (Element& element : network.elements) {
    for (Pin& pin : element.inputs) {
      if (!isCorner(element)) {
        pin.wires = sourcesBehindCorners(network, pin);
      }
    }
  }
  for (Element& element : network.elements) {
    if (isCorner(element)) {
      element = {.kind = ElementKind::Rail};
    }
  }
  // A chart's sheet holds the variables that its transitions name.
  const std::vector<std::size_t> readers = countReaders(network);
  for (std::size_t index = 0; index < readers.size(); ++index) {
    Element& element = network.elements[index];
    if (element.kind == ElementKind::Variable && readers[index] == 0) {
      element.outputs.clear();
      element.kind = element.inputs.empty() ? ElementKind::Rail : element.kind;
    }
  }
}

} // namespace

Network asShown(Network network, const lowering::UnitIndex& units) {
  for (Element& box : network.elements) {
    const auto isNamed = [](const Pin& pin) { return !pin.name.empty(); };
    const syntax::Unit* unit = box.kind == ElementKind::Box ? units.unit(box.name) : nullptr;
    if (unit != nullptr && std::ranges::none_of(box.inputs, isNamed) &&
        std::ranges::none_of(box.outputs, isNamed)) {
      nameAfterDeclaration(box, *unit);
    }
  }
  dropImpliedBoxes(network);
  if (network.showsLogicAsContacts) {
    RungRebuilder(network).run();
  }
  dropCorners(network);
  return network;
}

} // namespace stc::draw
