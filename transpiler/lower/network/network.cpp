#include "lower/network/network.hpp"

#include "lower/network/boxes.hpp"
#include "lower/network/order.hpp"
#include "syntax/make.hpp"
#include "syntax/scope.hpp"
#include "text/codes.hpp"

#include <algorithm>
#include <cassert>

namespace stc::lowering {

using namespace syntax;

namespace {

/// What an output carries.
struct Signal {
  ExpressionPtr value;
  /// The EN of the box that it comes from: while that is false, no variable takes the value.
  ExpressionPtr enabled;
  /// How many calls are nested in it that have yet to run.
  int depth = 0;
};

constexpr int maxNesting = 16;

class NetworkWriter {
public:
  NetworkWriter(const Network& network, const Schedule& schedule, NetworkMemory& memory,
                const UnitIndex& units, Diagnostics& diagnostics)
      : network_(network), schedule_(schedule), memory_(memory), units_(units), diagnostics_(diagnostics) {
    for (const Element& element : network.elements) {
      signals_.emplace_back(element.outputs.size());
      uses_.emplace_back(element.outputs.size());
    }
    for (const Element& element : network.elements) {
      for (const Pin& pin : element.inputs) {
        for (const Wire& wire : pin.wires) {
          assert(wire.element < uses_.size() && wire.output < uses_[wire.element].size());
          ++uses_[wire.element][wire.output];
        }
      }
    }
  }

  Statements write() {
    for (position_ = 0; position_ < schedule_.order.size(); ++position_) {
      make_ = Make(current().where, false);
      helper_ = Make(current().where);
      writeElement(current());
    }
    return std::move(statements_);
  }

private:
  [[nodiscard]] std::size_t index() const { return schedule_.order[position_]; }
  [[nodiscard]] const Element& current() const { return network_.elements[index()]; }
  [[nodiscard]] bool isUsed(std::size_t output) const { return uses_[index()][output] > 0; }

  ExpressionPtr newWire() { return make_.temporary(fmt::format("{}{}", network_.wirePrefix, ++wireCount_)); }

  /// Fixes a value, so that later writes do not change it.
  ExpressionPtr hold(const ExpressionPtr& value) {
    if (std::holds_alternative<Temporary>(value->node) || std::holds_alternative<Literal>(value->node)) {
      return value;
    }
    ExpressionPtr wire = newWire();
    statements_.push_back(make_.assign(wire, value));
    return wire;
  }

  ExpressionPtr both(ExpressionPtr left, ExpressionPtr right) const {
    return make_.binary(BinaryOperator::And, std::move(left), std::move(right));
  }

  /// `part` is a pin, a contact or a coil.
  ExpressionPtr modify(ExpressionPtr value, const auto& part) {
    const Edge edge = part.edge;
    const std::string watched = dottedName(*value);
    value = part.negated ? make_.negation(value) : value;
    if (edge == Edge::None) {
      return value;
    }
    const ExpressionPtr now = hold(value);
    const ExpressionPtr before = memory_.addEdge(watched, index(), current().where);
    value = edge == Edge::Rising ? both(now, make_.negation(before)) : both(make_.negation(now), before);
    value = hold(tapped(value, part.edgeTap));
    statements_.push_back(helper_.assign(before, now));
    return value;
  }

  Signal signalOf(const Wire& wire) {
    if (!schedule_.feedback.contains({index(), wire.element})) {
      return signals_[wire.element][wire.output];
    }
    const Element& source = network_.elements[wire.element];
    const Pin& pin = source.outputs[wire.output];
    const ExpressionPtr kept =
        source.kind == ElementKind::Variable ? source.operand : make_.member(source.operand, pin.name);
    return {modify(tapped(kept, source.kind == ElementKind::Variable ? pin.tap : 0), pin)};
  }

  Signal read(const Pin& pin) {
    if (pin.wires.empty()) {
      diagnostics_.report(code::badDrawing, current().where,
                          "its input is not connected; connect it or delete it");
      return {make_.expression(Invalid{})};
    }
    Signal signal = signalOf(pin.wires.front());
    for (std::size_t branch = 1; branch < pin.wires.size(); ++branch) {
      const Binary join{BinaryOperator::Or, signal.value, signalOf(pin.wires[branch]).value, true};
      signal = {hold(make_.expression(join))};
    }
    if (pin.negated || pin.edge != Edge::None) {
      signal.value = modify(signal.value, pin);
      ++signal.depth;
    }
    return signal;
  }

  void give(std::size_t output, Signal signal) {
    const Pin& pin = current().outputs[output];
    if (isUsed(output)) {
      signal.value = modify(tapped(signal.value, pin.tap), pin);
      signals_[index()][output] = std::move(signal);
    }
  }

  void giveAll(const Signal& signal) {
    for (std::size_t output = 0; output < current().outputs.size(); ++output) {
      give(output, signal);
    }
  }

  void add(Statement statement, const ExpressionPtr& condition = nullptr) {
    statements_.push_back(condition ? make_.when(condition, {std::move(statement)}) : std::move(statement));
  }

  [[nodiscard]] Statement store(const Element& element, const ExpressionPtr& value) const {
    if (element.storage == Storage::None) {
      return make_.assign(element.operand, value);
    }
    return make_.when(value, {make_.assign(element.operand, make_.boolean(element.storage == Storage::Set))});
  }

  void writeElement(const Element& element) {
    switch (element.kind) {
    case ElementKind::Rail:
      giveAll({make_.boolean(true)});
      break;
    case ElementKind::Variable:
      if (!element.inputs.empty()) {
        const Signal signal = read(element.inputs.front());
        add(store(element, signal.value), signal.enabled);
      }
      giveAll({element.operand});
      break;
    case ElementKind::Contact: {
      const ExpressionPtr power = read(element.inputs.front()).value;
      giveAll({hold(both(power, modify(tapped(element.operand, element.tap), element)))});
      break;
    }
    case ElementKind::Coil: {
      const ExpressionPtr power = hold(read(element.inputs.front()).value);
      // A box's output keeps its own tap.
      add(store(element, modify(power->tap == 0 ? tapped(power, element.tap) : power, element)));
      giveAll({power});
      break;
    }
    case ElementKind::Box:
    case ElementKind::Code:
      writeBox(element);
      break;
    case ElementKind::Junction:
    case ElementKind::Continuation: {
      Signal signal = read(element.inputs.front());
      giveAll({signal.depth > 0 ? hold(signal.value) : signal.value, signal.enabled});
      break;
    }
    case ElementKind::Label:
      add(make_.statement(Label{element.name}));
      break;
    case ElementKind::Jump:
      add(make_.statement(Jump{element.name}), read(element.inputs.front()).value);
      break;
    case ElementKind::Return:
      add(make_.statement(Return{}), read(element.inputs.front()).value);
      break;
    }
  }

  /// A call while it is put together.
  struct BoxCall {
    const Unit* unit = nullptr;
    std::vector<Argument> arguments;
    ExpressionPtr enabled;
    int depth = 1;
    std::optional<std::size_t> result;
    /// For each output; null for one that needs no value.
    std::vector<ExpressionPtr> values;
  };

  static bool isEnable(const Pin& pin, const Unit* unit) {
    return sameName(pin.name, "EN") && !hasParameter(unit, Section::Input, pin.name);
  }

  static bool isEnableOutput(const Pin& pin, const Unit* unit) {
    return sameName(pin.name, "ENO") && !hasParameter(unit, Section::Output, pin.name);
  }

  void readInputs(const Element& box, BoxCall& call) {
    for (const Pin& pin : box.inputs) {
      if (pin.wires.empty() && !pin.name.empty()) {
        continue;
      }
      const Signal signal = read(pin);
      if (isEnable(pin, call.unit)) {
        call.enabled = hold(signal.value);
      } else {
        call.arguments.push_back({{pin.name, box.where}, signal.value});
        call.depth = std::max(call.depth, signal.depth + 1);
      }
    }
  }

  /// The variable on an in-out pin's left side is also on its right.
  ExpressionPtr passedThrough(const Pin& pin, const BoxCall& call) {
    for (const Argument& argument : call.arguments) {
      if (sameName(argument.name.text, pin.name)) {
        return argument.value;
      }
    }
    diagnostics_.report(code::badDrawing, current().where,
                        "connect a variable to the left side of its parameter `{}`", pin.name);
    return make_.expression(Invalid{});
  }

  /// The ENO of a box whose pins count by position just follows its EN.
  ExpressionPtr enableOutput(const Element& box, BoxCall& call) {
    const auto isPositional = [](const Argument& argument) { return argument.name.text.empty(); };
    if (box.kind == ElementKind::Code || std::ranges::any_of(call.arguments, isPositional)) {
      return call.enabled ? call.enabled : make_.boolean(true);
    }
    ExpressionPtr wire = newWire();
    call.arguments.push_back({{"ENO", box.where}, wire, true});
    return wire;
  }

  void connectOutputs(const Element& box, BoxCall& call) {
    // A routine that nothing declares, with several outputs by position, has no result.
    const bool mayHaveResult = call.unit != nullptr || std::ranges::count(box.outputs, "", &Pin::name) < 2;
    for (std::size_t output = 0; output < box.outputs.size(); ++output) {
      const Pin& pin = box.outputs[output];
      ExpressionPtr& value = call.values.emplace_back();
      if (isEnableOutput(pin, call.unit)) {
        value = isUsed(output) ? enableOutput(box, call) : nullptr;
      } else if (pin.inOut) {
        value = isUsed(output) ? passedThrough(pin, call) : nullptr;
      } else if (box.operand) {
        value = make_.member(box.operand, pin.name);
      } else if (mayHaveResult && !call.result && !hasParameter(call.unit, Section::Output, pin.name)) {
        call.result = output;
      } else if (isUsed(output) || pin.name.empty()) {
        value = newWire();
        call.arguments.push_back({{pin.name, box.where}, value, true});
      }
    }
  }

  /// A call whose only reader runs next can stand inside that reader's statement. There its literals
  /// take the reader's type, as they would in ST.
  [[nodiscard]] bool canNest(const BoxCall& call, std::size_t result) const {
    if (uses_[index()][result] != 1 || call.depth > maxNesting) {
      return false;
    }
    const auto isOperand = [&](std::size_t element) {
      return network_.elements[element].kind == ElementKind::Variable &&
             network_.elements[element].inputs.empty();
    };
    const auto next = std::find_if_not(schedule_.order.begin() + static_cast<std::ptrdiff_t>(position_) + 1,
                                       schedule_.order.end(), isOperand);
    if (next == schedule_.order.end()) {
      return false;
    }
    const Element& reader = network_.elements[*next];
    const auto readsResult = [&](const Pin& pin) {
      return pin.wires.size() == 1 && pin.wires[0].element == index() && pin.wires[0].output == result &&
             pin.edge == Edge::None && !pin.inOut;
    };
    if (current().outputs[result].edge != Edge::None || std::ranges::none_of(reader.inputs, readsResult)) {
      return false;
    }
    if (reader.kind == ElementKind::Variable) {
      return true;
    }
    // The reader may skip its operand, so only a call without effects can be nested in it.
    const bool isPure = !call.enabled && std::ranges::none_of(call.arguments, &Argument::isOutput) &&
                        (call.unit == nullptr || call.unit->scope.origin < Origin::UserLibrary);
    return reader.kind == ElementKind::Box && isPure && current().name.find('.') == std::string::npos;
  }

  void writeBox(const Element& box) {
    BoxCall call{.unit = units_.unit(box.name)};
    readInputs(box, call);
    connectOutputs(box, call);
    if (box.kind == ElementKind::Code) {
      add(make_.when(call.enabled ? call.enabled : make_.boolean(true), box.code));
    } else {
      const auto value =
          make_.expression(Call{box.operand ? box.operand : make_.path(box.name), call.arguments});
      if (!call.result || !isUsed(*call.result)) {
        add(make_.statement(CallStatement{tapped(value, box.operand ? box.tap : 0)}), call.enabled);
      } else if (canNest(call, *call.result)) {
        give(*call.result, {value, call.enabled, call.depth});
      } else {
        call.values[*call.result] = newWire();
        add(make_.assign(call.values[*call.result], tapped(value, box.outputs[*call.result].tap)),
            call.enabled);
      }
    }
    for (std::size_t output = 0; output < box.outputs.size(); ++output) {
      const Pin& pin = box.outputs[output];
      if (const ExpressionPtr& value = call.values[output]; value && isUsed(output)) {
        give(output,
             {pin.inOut ? value : hold(value), isEnableOutput(pin, call.unit) ? nullptr : call.enabled});
      }
    }
  }

  const Network& network_;
  const Schedule& schedule_;
  NetworkMemory& memory_;
  const UnitIndex& units_;
  Diagnostics& diagnostics_;
  /// For each output of each element.
  std::vector<std::vector<Signal>> signals_;
  std::vector<std::vector<std::size_t>> uses_;
  std::size_t position_ = 0;
  std::size_t wireCount_ = 0;
  /// For what the user drew, and for stc's own additions.
  Make make_{{}};
  Make helper_{{}};
  Statements statements_;
};

} // namespace

UnitIndex::UnitIndex(const Project& project) {
  for (const Unit& unit : project.units) {
    const Unit*& known = units_[qualified(unit.scope.space, unit.name.text)];
    if (unit.kind <= UnitKind::Program && (known == nullptr || known->scope.origin < unit.scope.origin)) {
      known = &unit;
    }
  }
}

const Unit* UnitIndex::unit(std::string_view name) const {
  const auto found = units_.find(name);
  return found == units_.end() ? nullptr : found->second;
}

Statements lowerNetwork(const Network& network, Unit& owner, const UnitIndex& units,
                        Diagnostics& diagnostics) {
  Network bound = network;
  std::optional<Schedule> schedule;
  NetworkMemory memory(network, owner);
  if (bindBoxes(bound, owner, memory, units, diagnostics)) {
    std::vector<bool> keepsValue;
    for (const Element& element : bound.elements) {
      const bool isWritten = element.kind == ElementKind::Variable && !element.inputs.empty();
      keepsValue.push_back(isWritten || (element.kind == ElementKind::Box && element.operand));
    }
    schedule = scheduleNetwork(bound, keepsValue, diagnostics);
  }
  owner.damaged = owner.damaged || !schedule;
  return schedule ? NetworkWriter(bound, *schedule, memory, units, diagnostics).write() : Statements{};
}

} // namespace stc::lowering
