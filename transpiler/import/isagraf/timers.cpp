#include "import/isagraf/timers.hpp"

#include "import/isagraf/rewrite.hpp"
#include "runtime/shared/times.hpp"
#include "syntax/make.hpp"
#include "text/codes.hpp"
#include "text/ranges.hpp"

#include <algorithm>
#include <cassert>

namespace stc::importing::isagraf {

using namespace syntax;

namespace {

/// A running timer starts again from zero when it reaches this.
constexpr std::int64_t timerLimit = nanoseconds::day;

std::string runningFlagOf(std::string timer) {
  std::ranges::replace(timer, '.', '$');
  return timer + "$running";
}

/// The timers among the globals, or among one unit's variables.
class TimerScope {
public:
  TimerScope(std::vector<Variable>& variables, std::string clock)
      : variables_(&variables), clock_(std::move(clock)), indices_(indexByName(variables)) {}

  [[nodiscard]] const Variable* find(std::string_view name) const {
    const auto found = indices_.find(name);
    return found == indices_.end() ? nullptr : &(*variables_)[found->second];
  }

  [[nodiscard]] bool isControlled(std::string_view name) const { return controlledNames_.contains(name); }
  [[nodiscard]] bool isIdle() const { return controlled_.empty(); }
  [[nodiscard]] Location where() const {
    assert(!controlled_.empty());
    return controlled_.front().where;
  }

  void markControlled(Name timer) {
    if (!controlledNames_.insert(timer.text).second) {
      return;
    }
    const Make make(timer.where);
    if (controlled_.empty()) {
      variables_->push_back(make.hiddenVariable(clock_, make.type("TIME")));
    }
    variables_->push_back(make.hiddenVariable(runningFlagOf(timer.text), make.type("BOOL")));
    controlled_.push_back(std::move(timer));
  }

  /// Adds the time since it last ran, so running it twice in a scan does no harm.
  [[nodiscard]] Statement advance(const Make& make, const std::string& prefix = {}) const {
    const auto clock = make.path(prefix + clock_);
    const auto elapsed = make.temporary("elapsed");
    Statements body{make.assign(elapsed, make.binary(BinaryOperator::Subtract, make.now(), clock)),
                    make.assign(clock, make.now())};
    for (const Name& name : controlled_) {
      const auto timer = make.path(prefix + name.text);
      const auto day = make.duration(timerLimit);
      body.push_back(
          make.when(make.path(prefix + runningFlagOf(name.text)),
                    {make.assign(timer, make.binary(BinaryOperator::Add, timer, elapsed)),
                     make.when(make.binary(BinaryOperator::GreaterEqual, timer, day),
                               {make.assign(timer, make.binary(BinaryOperator::Subtract, timer, day))})}));
    }
    return make.when(make.binary(BinaryOperator::NotEqual, make.now(), clock), std::move(body));
  }

private:
  std::vector<Variable>* variables_;
  std::string clock_;
  NameMap<std::size_t> indices_;
  std::vector<Name> controlled_;
  NameSet controlledNames_;
};

std::optional<Statements> rewriteCall(const NamedCall& call, TimerScope& locals, TimerScope& globals,
                                      Diagnostics& diagnostics) {
  const bool starts = sameName(call.name, "TSTART");
  if (!starts && !sameName(call.name, "TSTOP")) {
    return std::nullopt;
  }
  const std::string name = call.soleArgumentName();
  TimerScope& scope = locals.find(name) != nullptr ? locals : globals;
  const Variable* timer = scope.find(name);
  if (name.empty()) {
    diagnostics.report(code::badControlCall, call.where, "{0} takes one timer, as in `{0}(delay)`",
                       upper(call.name));
  } else if (timer == nullptr) {
    diagnostics.report(code::badControlCall, call.where,
                       "`{}` is not declared; declare it as a timer, global or of this POU", name);
  } else if (valueTypeOf(*timer) != ValueType::Timer || timer->constant || timer->io == Direction::Input) {
    diagnostics.report(code::badControlCall, call.where,
                       "{} needs an internal timer, and `{}` is none; declare it as one", upper(call.name),
                       name);
  } else {
    const Make make(call.where);
    Statements statements{make.assign(make.name(runningFlagOf(timer->name.text)), make.boolean(starts))};
    scope.markControlled(timer->name);
    return statements;
  }
  return Statements{};
}

void prepend(Unit& unit, Statement statement) {
  if (auto* statements = std::get_if<Statements>(&unit.body)) {
    statements->insert(statements->begin(), std::move(statement));
  }
}

/// The programs whose running timers another unit reads, as `GS1(chart).T`.
std::vector<bool> findWatchedPrograms(Application& application, const std::vector<TimerScope>& scopes) {
  NameMap<std::size_t> programs;
  for (std::size_t index = 0; index < application.units.size(); ++index) {
    if (application.units[index].kind == UnitKind::Program) {
      programs.try_emplace(application.units[index].name.text, index);
    }
  }
  std::vector<bool> watched(application.units.size());
  for (Unit& unit : application.units) {
    rewriteExpressions(unit.body, [&](const Expression& expression) {
      const std::string name = dottedName(expression);
      const std::size_t dot = name.find('.');
      const auto program = dot == std::string::npos ? programs.end() : programs.find(name.substr(0, dot));
      if (program != programs.end() && scopes[program->second].isControlled(name.substr(dot + 1))) {
        watched[program->second] = true;
      }
      return nullptr;
    });
  }
  return watched;
}

} // namespace

// A unit advances its timers as it starts, so that a test can call it alone. Timers that others read are
// also advanced by a hidden program that runs first.
void rewriteTimers(Application& application, Diagnostics& diagnostics) {
  TimerScope globals(application.globals, "timers$globalClock");
  std::vector<TimerScope> scopes;
  for (Unit& unit : application.units) {
    TimerScope& locals = scopes.emplace_back(unit.variables, "timers$clock");
    rewriteCallStatements(
        unit.body, [&](const NamedCall& call) { return rewriteCall(call, locals, globals, diagnostics); });
  }
  const std::vector<bool> watched = findWatchedPrograms(application, scopes);
  const std::string advanceGlobals = "timers$advance";
  const auto callAdvance = [&](const Make& make) {
    return make.statement(CallStatement{make.call(advanceGlobals)});
  };

  Statements first;
  for (std::size_t index = 0; index < scopes.size(); ++index) {
    Unit& unit = application.units[index];
    const Make make(unit.name.where);
    if (!scopes[index].isIdle()) {
      prepend(unit, scopes[index].advance(make));
    }
    if (!globals.isIdle() && unit.kind != UnitKind::Function) {
      prepend(unit, callAdvance(make));
    }
    if (watched[index]) {
      first.push_back(scopes[index].advance(make, unit.name.text + "."));
    }
  }
  if (!globals.isIdle()) {
    const Make make(globals.where());
    first.push_back(callAdvance(make));
    application.units.push_back({.kind = UnitKind::Function,
                                 .name = {advanceGlobals, globals.where()},
                                 .body = Statements{globals.advance(make)},
                                 .hidden = true});
  }
  if (!first.empty()) {
    const Name name{"timers$scan", first.front().where};
    application.units.insert(application.units.begin(),
                             Unit{.name = name, .body = std::move(first), .hidden = true});
  }
}

} // namespace stc::importing::isagraf
