#include "lower/taps.hpp"

#include "syntax/make.hpp"
#include "syntax/scope.hpp"

namespace stc::lowering {
namespace {

class TapNumberer {
public:
  explicit TapNumberer(syntax::Taps& taps) : taps_(taps) {}

  void number(syntax::Body& body) {
    if (auto* drawing = std::get_if<std::shared_ptr<const syntax::Network>>(&body)) {
      syntax::Network network = **drawing;
      for (syntax::Element& element : network.elements) {
        number(element);
      }
      *drawing = std::make_shared<const syntax::Network>(std::move(network));
    } else if (auto* drawn = std::get_if<std::shared_ptr<const syntax::Chart>>(&body)) {
      syntax::Chart chart = **drawn;
      for (syntax::Transition& transition : chart.transitions) {
        number(transition);
      }
      for (syntax::Body& beside : chart.drawings) {
        number(beside);
      }
      *drawn = std::make_shared<const syntax::Chart>(std::move(chart));
    }
  }

private:
  using Kind = syntax::Tap::Kind;

  void number(syntax::Transition& transition) {
    const auto* code = std::get_if<syntax::Statements>(&transition.prelude);
    const Kind kind = code != nullptr && code->empty() ? Kind::Condition : Kind::ComputedCondition;
    transition.condition = syntax::tapped(transition.condition, taps_.add({kind}));
    // Transitions that name the same drawing share its taps.
    if (const auto* drawing = std::get_if<std::shared_ptr<const syntax::Network>>(&transition.prelude)) {
      const auto [entry, isNew] = shared_.try_emplace(*drawing, transition.prelude);
      if (isNew) {
        number(entry->second);
      }
      transition.prelude = entry->second;
    }
  }

  /// What only passes a value on gets no tap: the monitor takes that value from its source.
  void number(syntax::Element& element) {
    using syntax::ElementKind;
    const bool isBox = element.kind == ElementKind::Box || element.kind == ElementKind::Code;
    if (isBox) {
      element.tap = taps_.add({Kind::Call});
      taps_.add({Kind::Parameter, "PT"});
      taps_.add({Kind::Parameter, "ET"});
    } else if (element.kind == ElementKind::Contact || element.kind == ElementKind::Coil) {
      element.tap = taps_.add({});
    }
    for (std::size_t position = 0; position < element.outputs.size(); ++position) {
      syntax::Pin& pin = element.outputs[position];
      if (isBox && !pin.inOut) {
        pin.tap = taps_.add({Kind::Parameter, pin.name, position});
      } else if (element.kind == ElementKind::Variable) {
        pin.tap = taps_.add({});
      }
    }
    numberEdge(element);
    for (std::vector<syntax::Pin>* pins : {&element.inputs, &element.outputs}) {
      for (syntax::Pin& pin : *pins) {
        numberEdge(pin);
      }
    }
  }

  void numberEdge(auto& part) { part.edgeTap = part.edge == syntax::Edge::None ? 0 : taps_.add({}); }

  syntax::Taps& taps_;
  std::map<std::shared_ptr<const syntax::Network>, syntax::Body> shared_;
};

void numberTapsOf(syntax::Unit& unit, const std::string& name) {
  unit.taps.pou = name;
  if (unit.taps.list.empty()) {
    TapNumberer numberer(unit.taps);
    numberer.number(unit.body);
    for (syntax::Action& action : unit.actions) {
      numberer.number(action.body);
    }
  }
  for (syntax::Unit& method : unit.methods) {
    const char* accessor = method.kind == syntax::UnitKind::Getter   ? ".Get"
                           : method.kind == syntax::UnitKind::Setter ? ".Set"
                                                                     : "";
    numberTapsOf(method, name + '.' + method.name.text + accessor);
  }
}

} // namespace

void numberTaps(syntax::Project& project) {
  for (syntax::Unit& unit : project.units) {
    numberTapsOf(unit, syntax::qualified(unit.scope.space, unit.name.text));
  }
}

} // namespace stc::lowering
