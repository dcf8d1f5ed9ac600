#include "lower/chart/chart.hpp"

#include "lower/chart/flags.hpp"
#include "lower/chart/scope.hpp"
#include "lower/chart/step_actions.hpp"
#include "lower/chart/steps.hpp"
#include "text/codes.hpp"
#include "text/diagnostics.hpp"
#include "text/join.hpp"

#include <algorithm>
#include <set>
#include <utility>

namespace stc::lowering {
namespace {

using syntax::BinaryOperator;
using syntax::Qualifier;
using syntax::Statements;
using Value = ChartWriter::Value;

Location placeOf(const syntax::Chart& chart, const syntax::Unit& owner) {
  return chart.steps.empty() ? owner.name.where : chart.steps.front().name.where;
}

/// Declares every step's X, then every step's T, so that each can be used as an array. False after an error.
bool declareSteps(const syntax::Chart& chart, syntax::Unit& owner, Diagnostics& diagnostics) {
  NameMap<Location> declared;
  for (const syntax::Variable& variable : owner.variables) {
    declared.emplace(variable.name.text, variable.name.where);
  }
  std::vector<syntax::Variable> times;
  for (const syntax::Step& step : chart.steps) {
    const auto& [name, where] = step.name;
    const auto [first, isNew] = declared.emplace(name + ".X", where);
    if (!isNew) {
      diagnostics.report(code::duplicateStep, where, "`{}` already has a step `{}`", owner.name.text, name);
      diagnostics.note(first->second, "the other one is here");
      continue;
    }
    const syntax::Make make(where);
    owner.variables.push_back(
        {.name = {name + ".X", where}, .type = make.type("BOOL"), .isChartState = true});
    times.push_back({.name = {name + ".T", where}, .type = make.type("__TIME"), .isChartState = true});
  }
  owner.variables.insert(owner.variables.end(), times.begin(), times.end());
  return times.size() == chart.steps.size();
}

/// False when a qualifier lacks its duration.
bool checkDurations(const syntax::Step& step, Diagnostics& diagnostics) {
  bool usable = true;
  for (const syntax::Association& association : step.associations) {
    const Qualifier qualifier = association.qualifier;
    const bool timed = qualifier == Qualifier::L || qualifier == Qualifier::D || qualifier == Qualifier::SD ||
                       qualifier == Qualifier::DS || qualifier == Qualifier::SL;
    if (timed && !association.duration) {
      diagnostics.report(code::qualifierDuration, association.action.where,
                         "the qualifier {0} needs a duration, as in `{1}({0}, T#1s)`",
                         qualifierName(qualifier), association.action.text);
      usable = false;
    } else if (!timed && association.duration) {
      diagnostics.report(code::qualifierDuration, association.duration->where,
                         "the qualifier {} takes no duration; L limits an action's time and D delays it",
                         qualifierName(qualifier));
    }
  }
  return usable;
}

/// False when an association names what can be neither run nor written.
bool checkTargets(const syntax::Chart& chart, const ChartPlace& place, Diagnostics& diagnostics) {
  NameMap<std::string> problems;
  for (const syntax::Unit* unit : inheritanceChain(place.owner, place.project)) {
    for (const syntax::Action& action : unit->actions) {
      problems.emplace(action.name.text,
                       unit == &place.owner ? "" : "is inherited; call it from an action of this block");
    }
    for (const syntax::Variable& variable : unit->variables) {
      problems.emplace(variable.name.text,
                       mayHaveType(variable, "BOOL", place.project)
                           ? ""
                           : "is neither an action nor a BOOL; use it in an ACTION, and name that");
    }
  }
  bool usable = true;
  for (const syntax::Step& step : chart.steps) {
    for (const syntax::Association& association : step.associations) {
      const auto found = problems.find(association.action.text);
      if (found != problems.end() && !found->second.empty()) {
        diagnostics.report(code::notAnAction, association.action.where, "`{}` {}", found->first,
                           std::exchange(found->second, ""));
        usable = false;
      }
    }
  }
  return usable;
}

/// False when the steps cannot be lowered.
bool checkSteps(const syntax::Chart& chart, const ChartPlace& place, Diagnostics& diagnostics) {
  const syntax::Unit& owner = place.owner;
  bool usable = true;
  for (const syntax::Step& step : chart.steps) {
    usable = checkDurations(step, diagnostics) && usable;
    for (const syntax::Name* action : {&step.entryAction, &step.exitAction}) {
      if (!action->text.empty() && action->text.find('.') == std::string::npos &&
          !hasActionOrMethod(owner, action->text, place.project)) {
        diagnostics.report(code::unknownStepAction, action->where, "`{}` has no action `{}`", owner.name.text,
                           action->text);
        usable = false;
      }
    }
  }
  return usable;
}

void checkStructure(const ChartGraph& graph, const syntax::Unit& owner, const Options& options,
                    Diagnostics& diagnostics) {
  const auto isSource = [](const ChartGraph::Link& link) { return link.from.empty() && !link.to.empty(); };
  if (graph.initial.empty() && std::ranges::none_of(graph.links, isSource)) {
    diagnostics.report(code::noInitialStep, placeOf(*graph.chart, owner),
                       "the SFC has no initial step; declare one with INITIAL_STEP");
  } else if (owner.scope.origin == syntax::Origin::Project) {
    checkReachability(graph, options.grafcet, diagnostics);
  }
}

/// Never 0.
std::int32_t hashOf(std::string_view text) {
  constexpr std::size_t range = 0x7FFF'FFFF;
  return static_cast<std::int32_t>(NameHash{}(text) % range + 1);
}

/// Stands for where simultaneous sequences start and end. While that stays, so does which steps may be
/// active together.
std::int32_t fingerprintOfBranches(const ChartGraph& graph) {
  const auto namesOf = [&](const std::vector<std::size_t>& steps) {
    std::set<std::string> names;
    for (const std::size_t step : steps) {
      names.insert(upper(graph.chart->steps[step].name.text));
    }
    return names.size() > 1 ? join(std::vector(names.begin(), names.end())) : "";
  };
  std::set<std::string> branches;
  for (const ChartGraph::Link& link : graph.links) {
    if (link.from.size() > 1 || link.to.size() > 1) {
      branches.insert(namesOf(link.from) + '>' + namesOf(link.to));
    }
  }
  return hashOf(namesOf(graph.initial) + ';' + join(std::vector(branches.begin(), branches.end())));
}

/// Stands for how steps and actions are numbered. Retain stores hold it, so its recipe must not change.
std::int32_t fingerprint(const syntax::Chart& chart, const syntax::Unit& owner) {
  std::string text;
  for (const syntax::Step& step : chart.steps) {
    text += step.name.text + ':' + step.entryAction.text + ':' + step.exitAction.text + ':';
    for (const syntax::Association& association : step.associations) {
      text += association.action.text + ' ' + std::string(qualifierName(association.qualifier)) + ';';
    }
  }
  for (const syntax::Action& action : owner.actions) {
    text += action.name.text + ';';
  }
  for (const syntax::Transition& transition : chart.transitions) {
    text += transitionName(transition) + ';';
  }
  return hashOf(text);
}

/// Puts one scan of a chart together.
class ChartScan {
public:
  ChartScan(const ChartGraph& graph, const ChartPlace& place, ChartFlags flags, const Options& options)
      : chart_(*graph.chart), unitName_(place.owner.name.text), flags_(std::move(flags)),
        isBody_(place.isBody()), fingerprint_(fingerprint(*graph.chart, place.owner)),
        writer_(place.owner, place.action, placeOf(*graph.chart, place.owner), options.chartsWithoutLists),
        clock_(writer_.variable("clock", "__TIME")), running_(writer_.variable("running", "BOOL")),
        actions_(*graph.chart, place.owner, writer_, clock_, place.owner.scope.dialect.finalActionScan,
                 chart_.inCodesysOrder && (!isBody_ || place.owner.charts.size() > 1)),
        evolution_(graph, writer_, actions_, options.grafcet), stepActions_(chart_, writer_, evolution_),
        pending_(chart_.inCodesysOrder ? writer_.variable("pending", "BOOL") : nullptr),
        branches_(fingerprintOfBranches(graph)) {}

  Statements write() {
    Statements qualifiers = evolution_.applyQualifiers();
    prepare_ = startOnce();
    if (writer_.isWithoutLists()) {
      prepare_ += evolution_.countHolders(running_);
    }
    stop_ = stop();
    const Value restarts = writer_.temporary("restarts");
    const Value elapsed = writer_.temporary("elapsed");

    Statements result = prepare_;
    result += measure(elapsed);
    result.push_back(writer_.set(evolution_.fired(), false));
    result.push_back(
        writer_.assign(restarts, anyOf({writer_.negation(running_), flags_.init, flags_.reset})));

    Statements advance{writer_.comment("Advance the chart's clock and the active steps' times."),
                       writer_.increase(clock_, elapsed)};
    advance += pending_ ? evolution_.fireFromLastScan(pending_, elapsed) : evolution_.advance(elapsed);
    Statements scan{writer_.when(restarts, restart(), std::move(advance))};
    if (flags_.currentStep) {
      scan.push_back(writer_.when(writer_.any({restarts, evolution_.fired()}),
                                  evolution_.nameActiveStep(flags_.currentStep)));
    }
    if (flags_.transition) {
      result.push_back(writer_.set(flags_.transition, false));
    }
    scan += pending_ ? actThenTest(std::move(qualifiers)) : act(std::move(qualifiers));

    if (flags_.quitError) {
      Statements quit = stepActions_.clearError(flags_);
      quit += evolution_.clearTimes();
      result.push_back(writer_.when(flags_.quitError, std::move(quit)));
    }
    if (const Value paused = anyOf({flags_.pause, flags_.quitError})) {
      result.push_back(writer_.when(writer_.any({restarts, writer_.negation(paused)}), std::move(scan)));
    } else {
      result += std::move(scan);
    }
    return result;
  }

private:
  Value anyOf(std::vector<Value> conditions) const {
    std::erase(conditions, nullptr);
    return conditions.empty() ? nullptr : writer_.any(conditions);
  }

  /// The rest of a scan whose transitions have just been tested and fired.
  Statements act(Statements qualifiers) {
    Statements result;
    if (flags_.transition) {
      result.push_back(writer_.assign(flags_.transition, evolution_.fired()));
    }
    if (!qualifiers.empty()) {
      result.push_back(writer_.when(running_, std::move(qualifiers)));
    }
    result += runActions();
    return result;
  }

  /// The rest of a scan in CODESYS's order, where the transitions see what the actions have just written.
  Statements actThenTest(Statements qualifiers) {
    Statements own = stepActions_.superviseTimes(flags_, unitName_);
    own += stepActions_.run();
    own += actions_.followOtherCharts();
    own += std::move(qualifiers);
    Statements result{writer_.when(running_, std::move(own))};
    result += runActions();
    Statements test = chart_.beforeTests;
    test += evolution_.testForNextScan(pending_);
    if (flags_.transition) {
      test.push_back(writer_.assign(flags_.transition, pending_));
    }
    result.push_back(writer_.when(running_, std::move(test)));
    return result;
  }

  /// On the first scan, and when retained state stems from another form of the chart, the lists are built
  /// anew from the tables that go by name. The runtime clears `running` if those are not enough to go on.
  Statements startOnce() {
    const Value known = writer_.variable("fingerprint", "DINT");
    const Value own = writer_.integer(fingerprint_);
    writer_.declareForRuntime("form", fingerprint_).nonRetain = true;
    writer_.declareForRuntime("branches", branches_);
    Statements body{writer_.assign(known, own)};
    if (pending_) {
      body.push_back(writer_.set(pending_, false));
    }
    body += actions_.scheduleAll();
    body += evolution_.listActiveSteps();
    return {writer_.when(
        writer_.binary(BinaryOperator::NotEqual, known, own),
        {writer_.routine("prepare", "Build the lists of steps and actions, at the start or after an edit.",
                         std::move(body))})};
  }

  Statements measure(const Value& elapsed) {
    const Value last = writer_.variable("lastScan", "__TIME");
    const Value none = writer_.duration(0);
    // A retained chart sees the time start again with the PLC.
    return {
        writer_.comment("Measure the time since the chart's last scan."),
        writer_.assign(elapsed, writer_.binary(BinaryOperator::Subtract, writer_.now(), last)),
        writer_.when(writer_.binary(BinaryOperator::Less, elapsed, none), {writer_.assign(elapsed, none)}),
        writer_.assign(last, writer_.now())};
  }

  Statements stop() {
    Statements body = evolution_.leaveAll();
    body += actions_.endAll();
    if (pending_) {
      body.push_back(writer_.set(pending_, false));
      body += stepActions_.forget();
    }
    body.push_back(writer_.set(running_, false));
    return {writer_.routine("stop", "Leave every step, and end every action.", std::move(body))};
  }

  /// A chart that is an action also gets a routine with which the outer chart ends it and its actions.
  Statements runActions() {
    if (isBody_) {
      return actions_.run();
    }
    const syntax::Statement call =
        writer_.routine("act", "The actions of a chart that is itself an action.", actions_.run());
    Statements halt = prepare_;
    halt += stop_;
    halt.push_back(call);
    writer_.routine("halt", "End this chart, because the outer one is reset.", std::move(halt));
    return {call};
  }

  Statements restart() {
    Statements result = stop_;
    if (const Value ordered = anyOf({flags_.init, flags_.reset}); ordered && isBody_) {
      result.push_back(writer_.when(ordered, writer_.callInEarlierCharts("halt")));
    }
    if (const Value ordered = anyOf({flags_.init, flags_.reset}); ordered && flags_.error) {
      result.push_back(writer_.when(ordered, stepActions_.clearError(flags_)));
    }
    result += evolution_.enterInitialSteps();
    if (const Value held = anyOf({flags_.init, flags_.pause, flags_.quitError})) {
      result.push_back(writer_.when(held, actions_.endAll(), {writer_.set(running_)}));
    } else {
      result.push_back(writer_.set(running_));
    }
    return {writer_.routine("restart", "Start again from the initial steps.", std::move(result))};
  }

  const syntax::Chart& chart_;
  std::string unitName_;
  ChartFlags flags_;
  /// A reset then also stops the charts that are this one's actions.
  bool isBody_;
  std::int32_t fingerprint_;
  ChartWriter writer_;
  /// The time for which the chart has run, without its pauses.
  Value clock_;
  /// The initial steps have had their first scan.
  Value running_;
  ActionControl actions_;
  Evolution evolution_;
  StepActions stepActions_;
  /// Transitions held at the end of the last scan. Null unless the chart is in CODESYS's order.
  Value pending_;
  std::int32_t branches_;
  Statements prepare_;
  Statements stop_;
};

} // namespace

Statements lowerChart(const syntax::Chart& chart, const ChartPlace& place, const Options& options,
                      Diagnostics& diagnostics) {
  syntax::Unit& owner = place.owner;
  const std::size_t errorsBefore = diagnostics.errorCount();
  bool usable = declareSteps(chart, owner, diagnostics) && !chart.steps.empty();
  ChartFlags flags = findChartFlags(chart, owner, place.project, diagnostics);
  if (!place.isBody() && std::holds_alternative<std::shared_ptr<const syntax::Chart>>(owner.body)) {
    // The outer chart does the reporting.
    flags.transition = flags.currentStep = nullptr;
  }
  usable = checkTargets(chart, place, diagnostics) && usable;
  usable = checkSteps(chart, place, diagnostics) && usable;
  if (owner.kind != syntax::UnitKind::Program && owner.kind != syntax::UnitKind::FunctionBlock) {
    diagnostics.report(code::misplacedChart, placeOf(chart, owner),
                       "`{}` keeps nothing between calls, so it cannot hold an SFC; use a FUNCTION_BLOCK",
                       owner.name.text);
    usable = false;
  }
  const ChartGraph graph = linkChart(chart, diagnostics);
  if (diagnostics.errorCount() == errorsBefore && !owner.damaged) {
    checkStructure(graph, owner, options, diagnostics);
  }
  owner.damaged = owner.damaged || !usable || !graph.complete;
  return usable ? ChartScan(graph, place, std::move(flags), options).write() : Statements{};
}

} // namespace stc::lowering
