#include "lower/lower.hpp"

#include "lower/chart/chart.hpp"
#include "lower/chart/scope.hpp"
#include "lower/chart/transition_boxes.hpp"
#include "lower/hidden_state.hpp"
#include "lower/instruction_list.hpp"
#include "lower/network/coil_order.hpp"
#include "lower/network/network.hpp"
#include "lower/taps.hpp"

#include <algorithm>

namespace stc::lowering {
namespace {

class BodyRewriter {
public:
  BodyRewriter(const syntax::Project& project, const Options& options, Diagnostics& diagnostics)
      : project_(project), units_(project), options_(options), diagnostics_(diagnostics) {}

  void rewrite(syntax::Unit& unit) {
    if (unit.scope.dialect.transitionBoxesAreAction) {
      moveTransitionBoxesToAction(unit);
    }
    const NameMap<std::string> lastingNames = lastingActionNames(unit);
    const std::size_t actionCount = unit.actions.size();
    // Charts come last, because they look at the actions, and add to them.
    for (const bool charts : {false, true}) {
      for (std::size_t index = 0; index < actionCount; ++index) {
        if (isChart(unit.actions[index].body) == charts) {
          const std::string& name = lastingNames.at(unit.actions[index].name.text);
          syntax::Statements statements = rewrite(std::move(unit.actions[index].body), unit, name);
          unit.actions[index].body = std::move(statements);
        }
      }
    }
    unit.body = rewrite(std::move(unit.body), unit, "");
    for (syntax::Unit& method : unit.methods) {
      rewrite(method);
    }
  }

private:
  static bool isChart(const syntax::Body& body) {
    return std::holds_alternative<std::shared_ptr<const syntax::Chart>>(body);
  }

  /// `action` is empty for the unit's own body.
  syntax::Statements rewrite(syntax::Body body, syntax::Unit& owner, const std::string& action) {
    if (auto* statements = std::get_if<syntax::Statements>(&body)) {
      return std::move(*statements);
    }
    if (const auto* list = std::get_if<syntax::InstructionList>(&body)) {
      return lowerInstructions(*list, diagnostics_);
    }
    if (const auto* network = std::get_if<std::shared_ptr<const syntax::Network>>(&body)) {
      if (owner.scope.dialect.drawingsRunByCoil) {
        return lowerNetwork(orderedByCoil(**network, diagnostics_), owner, units_, diagnostics_);
      }
      return lowerNetwork(**network, owner, units_, diagnostics_);
    }
    syntax::Chart chart = *owner.charts.emplace_back(std::get<std::shared_ptr<const syntax::Chart>>(body));
    for (syntax::Transition& transition : chart.transitions) {
      transition.prelude = rewrite(std::move(transition.prelude), owner, action);
    }
    adoptForeignActions(chart, owner, project_);
    syntax::Statements statements;
    for (syntax::Body& drawing : chart.drawings) {
      std::ranges::move(rewrite(std::move(drawing), owner, action), std::back_inserter(statements));
    }
    std::ranges::move(lowerChart(chart, {project_, owner, action}, options_, diagnostics_),
                      std::back_inserter(statements));
    return statements;
  }

  const syntax::Project& project_;
  UnitIndex units_;
  const Options& options_;
  Diagnostics& diagnostics_;
};

} // namespace

void lowerProject(syntax::Project& project, const Options& options, Diagnostics& diagnostics) {
  numberTaps(project);
  BodyRewriter rewriter(project, options, diagnostics);
  for (syntax::Unit& unit : project.units) {
    rewriter.rewrite(unit);
  }
}

} // namespace stc::lowering
