#include "draw/wire_signals.hpp"

#include <algorithm>

namespace stc::draw {

using syntax::ElementKind;

std::size_t WireSignals::add(WireSignal signal) {
  all.push_back(std::move(signal));
  return all.size() - 1;
}

/// `part` is a pin or a contact.
std::size_t WireSignals::modified(std::size_t signal, const auto& part) {
  if (part.edge != syntax::Edge::None) {
    return ofTap(part.edgeTap);
  }
  return part.negated ? add({WireSignal::Kind::Not, {signal}}) : signal;
}

std::size_t WireSignals::arrivingAt(const syntax::Pin& pin) {
  WireSignal any{WireSignal::Kind::Or};
  for (const syntax::Wire& wire : pin.wires) {
    any.operands.push_back(onWire(wire));
  }
  return any.operands.size() == 1 ? any.operands.front() : add(any);
}

std::size_t WireSignals::into(const syntax::Pin& pin) {
  return modified(arrivingAt(pin), pin);
}

/// TRUE and FALSE leave no code that could note them.
std::size_t WireSignals::read(const syntax::Element& element, syntax::TapNumber tap) {
  const auto* literal = std::get_if<syntax::Literal>(&element.operand->node);
  if (literal != nullptr && literal->kind == syntax::LiteralKind::Bool) {
    return add({literal->integer != 0 ? WireSignal::Kind::And : WireSignal::Kind::Or});
  }
  return ofTap(tap);
}

std::size_t WireSignals::findState(const syntax::Element& element) {
  if (element.kind == ElementKind::Contact) {
    return modified(read(element, element.tap), element);
  }
  if (element.kind == ElementKind::Coil && element.tap != 0) {
    return add({WireSignal::Kind::First, {ofTap(element.tap), into(element.inputs.front())}});
  }
  if (element.kind == ElementKind::Variable && element.inputs.empty()) {
    return read(element, element.outputs.front().tap);
  }
  const bool isBox = element.kind == ElementKind::Box || element.kind == ElementKind::Code;
  return isBox || element.inputs.empty() ? add({}) : into(element.inputs.front());
}

std::size_t WireSignals::outOf(std::size_t index, const syntax::Element& element, const syntax::Pin& output) {
  switch (element.kind) {
  case ElementKind::Contact:
    return add({WireSignal::Kind::And, {into(element.inputs.front()), states_[index]}});
  case ElementKind::Variable:
    return modified(read(element, output.tap), output);
  case ElementKind::Box:
  case ElementKind::Code: {
    const auto input = std::ranges::find_if(
        element.inputs, [&](const syntax::Pin& pin) { return pin.inOut && pin.name == output.name; });
    return output.inOut && input != element.inputs.end() ? into(*input) : modified(ofTap(output.tap), output);
  }
  default:
    return states_[index];
  }
}

WireSignals::WireSignals(const syntax::Network& network) {
  // Each output has its index beforehand, since a wire may come from a later element.
  for (const syntax::Element& element : network.elements) {
    firstOutputs_.push_back(all.size());
    all.resize(all.size() + element.outputs.size());
  }
  for (std::size_t index = 0; index < network.elements.size(); ++index) {
    const syntax::Element& element = network.elements[index];
    states_.push_back(findState(element));
    for (std::size_t output = 0; output < element.outputs.size(); ++output) {
      const std::size_t signal = outOf(index, element, element.outputs[output]);
      all[onWire({index, output})] = {WireSignal::Kind::Or, {signal}};
    }
  }
}

} // namespace stc::draw
