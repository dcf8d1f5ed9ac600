#include "ir/watched_copies.hpp"

#include "ir/builder.hpp"
#include "ir/walk.hpp"
#include "ir/writes.hpp"
#include "syntax/tree.hpp"

#include <algorithm>
#include <map>
#include <unordered_map>

namespace stc::ir {
namespace {

using TapKind = syntax::Tap::Kind;

/// The body or method whose taps a unit uses. An action uses those of its block.
Unit* tapOwnerOf(Unit& unit) {
  Unit* owner = unit.action != nullptr ? unit.self->unit : &unit;
  const bool isCode =
      unit.kind == UnitKind::Function || unit.kind == UnitKind::Body || unit.kind == UnitKind::Method;
  return isCode && owner != nullptr && owner->syntax != nullptr && !owner->syntax->taps.list.empty()
             ? owner
             : nullptr;
}

/// Makes the code that notes the values of one POU.
class TapWriter : public Builder {
public:
  TapWriter(Program& owner, Unit& unit, const syntax::Taps& taps)
      : Builder(owner, &unit), taps_(taps), name_(remark(taps.pou, unit.where)) {}

  [[nodiscard]] const syntax::Tap& tapOf(syntax::TapNumber number) const { return taps_.list.at(number - 1); }
  [[nodiscard]] bool isCondition(Expr value) const {
    return value->tap != 0 && (tapOf(value->tap).kind == TapKind::Condition ||
                               tapOf(value->tap).kind == TapKind::ComputedCondition);
  }

  Expr self() { return make(Op::Self, frame->self, frame->where); }

  Expr slot() {
    std::vector<Expr> arguments{name_};
    if (frame->self != nullptr) {
      arguments.push_back(make(Op::AddressOf, types.udint, frame->where, {self()}));
    }
    return intrinsic(Intrinsic::TapSlot, types.dint, frame->where, std::move(arguments));
  }

  /// The same value, noted on its way.
  Expr noted(Expr value, Expr inSlot, syntax::TapNumber number) {
    const Type& type = *value->type;
    if (type.isAggregate() || type.isAddress() || type.isUntyped() || type.is(TypeKind::Void)) {
      return value;
    }
    return intrinsic(Intrinsic::Tap, value->type, value->where,
                     {value, inSlot, integer(number, types.udint, value->where)});
  }

  /// Reads the outputs of the block that has just been called, whether wires take them or not.
  Statements noteParameters(Expr call, Expr inSlot) {
    Statements statements;
    for (syntax::TapNumber number = call->tap + 1;
         number <= taps_.list.size() && tapOf(number).kind == TapKind::Parameter; ++number) {
      if (Variable* parameter = parameterOf(*call->unit(), tapOf(number))) {
        const Expr value = field(call->receiver(), parameter, call->where);
        if (const Expr note = noted(value, inSlot, number); note != value) {
          statements.push_back(evaluate(note));
        }
      }
    }
    return statements;
  }

  /// Puts the statements first in the unit, to run while it is watched.
  void whileWatched(Statements statements) {
    const Expr isWatched =
        make(Op::GreaterEqual, types.boolean, frame->where, {slot(), integer(0, types.dint, frame->where)});
    frame->body.insert(frame->body.begin(), when(isWatched, std::move(statements)));
    findCallees(*frame);
  }

private:
  static Variable* parameterOf(const Unit& block, const syntax::Tap& tap) {
    std::size_t outputs = 0;
    for (Variable* pin : block.pins) {
      const bool isWanted = tap.name.empty()
                                ? pin->section == syntax::Section::Output && outputs++ == tap.position
                                : sameName(pin->name, tap.name);
      if (isWanted) {
        return pin->storage == Storage::Field && !pin->byReference ? pin : nullptr;
      }
    }
    return nullptr;
  }

  const syntax::Taps& taps_;
  Expr name_;
};

/// Copies a unit so that the two share no statement and no local variable.
class UnitCopier {
public:
  explicit UnitCopier(Program& program) : program_(program) {}

  Unit& copy(const Unit& original) {
    Unit& unit = program_.units.emplace_back(original);
    for (std::vector<Variable*>* list : {&unit.parameters, &unit.locals, &unit.pins}) {
      std::ranges::transform(*list, list->begin(), [&](Variable* variable) { return copy(variable); });
    }
    unit.result = copy(unit.result);
    unit.enableOut = copy(unit.enableOut);
    copyAll(unit.body);
    for (const auto& [before, after] : variables_) {
      after->owner = &unit;
    }
    return unit;
  }

private:
  Variable* copy(Variable* variable) {
    if (variable == nullptr || variable->storage != Storage::Local) {
      return variable;
    }
    Variable*& known = variables_[variable];
    if (known == nullptr) {
      known = &program_.variables.emplace_back(*variable);
    }
    return known;
  }

  Expr copy(Expr expression) {
    Expression& node = program_.expressions.emplace_back(*expression);
    for (Expr& operand : node.operands) {
      operand = copy(operand);
    }
    if (node.is(Op::Variable)) {
      node.detail = copy(node.variable());
    } else if (node.is(Op::Sequence)) {
      node.detail = &program_.sequences.emplace_back(node.statements());
      copyAll(node.statements());
    }
    return &node;
  }

  void copyAll(Statements& statements) {
    for (Statement*& statement : statements) {
      statement = &program_.statements.emplace_back(*statement);
      forEachPart(
          *statement, [&](Expr& operand, Role /*role*/) { operand = copy(operand); },
          [&](Statements& inner) { copyAll(inner); });
    }
  }

  Program& program_;
  std::unordered_map<const Variable*, Variable*> variables_;
};

/// A block whose place is computed is left out: the call may have changed what leads to it.
bool isTappedBlockCall(const Statement& statement) {
  const auto* evaluate = statement.as<Evaluate>();
  return evaluate != nullptr && evaluate->call->tap != 0 && evaluate->call->is(Op::Call) &&
         evaluate->call->unit()->kind == UnitKind::Body && !isComputed(evaluate->call->receiver());
}

void noteEveryTap(TapWriter& writer) {
  Unit& unit = *writer.frame;
  const Expr slot = writer.intermediate(writer.types.dint, "slot", unit.where);
  rewriteStatements(unit.body, [&](Statement& statement, Statements& output) {
    output.push_back(&statement);
    if (isTappedBlockCall(statement)) {
      output += writer.noteParameters(statement.as<Evaluate>()->call, slot);
    }
  });
  rewriteExpressions(writer.program, unit.body, [&](Expr value, Role role) {
    return value->tap != 0 && role == Role::Value ? writer.noted(value, slot, value->tap) : value;
  });
  unit.body.insert(unit.body.begin(), writer.assign(slot, writer.slot()));
}

Statements handOver(TapWriter& writer, Unit& copy) {
  const Unit& unit = *writer.frame;
  const auto placeOf = [&](Variable* variable) {
    return writer.make(Op::Variable, variable->type, unit.where, {}, variable);
  };
  std::vector<Expr> arguments;
  if (unit.self != nullptr) {
    arguments.push_back(writer.self());
  }
  std::ranges::transform(unit.parameters, std::back_inserter(arguments), placeOf);
  if (unit.kind == UnitKind::Function && unit.enableOut != nullptr) {
    arguments.push_back(placeOf(unit.enableOut));
  }
  Type* type = unit.result != nullptr ? unit.result->type : writer.types.nothing;
  const Expr call = writer.make(Op::Call, type, unit.where, std::move(arguments), &copy);
  return {unit.result != nullptr ? writer.assign(placeOf(unit.result), call) : writer.evaluate(call),
          writer.statement(unit.where, Return{})};
}

void addCopyIfDrawn(Program& program, Unit& unit, const syntax::Taps& taps) {
  TapWriter writer(program, unit, taps);
  bool isDrawn = false;
  forEachExpression(unit.body,
                    [&](Expr part) { isDrawn = isDrawn || (part->tap != 0 && !writer.isCondition(part)); });
  if (!isDrawn) {
    return;
  }
  Unit& copy = UnitCopier(program).copy(unit);
  copy.isWatchedCopy = true;
  TapWriter inCopy(program, copy, taps);
  noteEveryTap(inCopy);
  writer.whileWatched(handOver(writer, copy));
}

/// Whether it can be evaluated at any time, in another unit of the same instance.
bool isHarmless(Expr condition) {
  return !containsExpression(condition, [](Expr part) {
    return part->is(Op::Call) || part->is(Op::Sequence) || checksSomething(part) || hasOwnEffects(part) ||
           (part->is(Op::Variable) && part->variable()->storage == Storage::Local);
  });
}

using Conditions = std::map<syntax::TapNumber, Expr>;

/// Collects the harmless conditions, and notes the others where they stand. False when there are neither.
bool tapConditions(Program& program, Unit& unit, const syntax::Taps& taps, Conditions& harmless) {
  TapWriter writer(program, unit, taps);
  bool hasAny = false;
  rewriteExpressions(program, unit.body, [&](Expr value, Role role) {
    if (role != Role::Value || !writer.isCondition(value)) {
      return value;
    }
    hasAny = true;
    if (writer.tapOf(value->tap).kind == TapKind::Condition && isHarmless(value)) {
      harmless.emplace(value->tap, value);
      return value;
    }
    const syntax::TapNumber number = value->tap;
    Expression& plain = program.expressions.emplace_back(*value);
    plain.tap = 0;
    return writer.noted(&plain, writer.slot(), number);
  });
  return hasAny;
}

void addConditionSurvey(Program& program, Unit& body, const Conditions& conditions) {
  Unit& survey =
      program.units.emplace_back(Unit{UnitKind::Method, body.name + ".conditions", body.where, body.self});
  survey.scope = body.scope;
  survey.isWatchedCopy = true;
  survey.hasEffects = true;
  TapWriter inSurvey(program, survey, body.syntax->taps);
  const Expr slot = inSurvey.intermediate(program.types.dint, "slot", body.where);
  survey.body.push_back(inSurvey.assign(slot, inSurvey.slot()));
  for (const auto& [number, condition] : conditions) {
    survey.body.push_back(inSurvey.evaluate(inSurvey.noted(condition, slot, number)));
  }
  TapWriter writer(program, body, body.syntax->taps);
  writer.whileWatched(
      {writer.evaluate(writer.make(Op::Call, program.types.nothing, body.where, {writer.self()}, &survey))});
}

} // namespace

void addWatchedCopies(Program& program) {
  const std::vector<Unit*> units = reachableFrom(program.entries());
  std::unordered_map<const Unit*, Conditions> charts;
  for (Unit* unit : units) {
    if (const Unit* owner = tapOwnerOf(*unit)) {
      Conditions harmless;
      if (unit->self != nullptr && tapConditions(program, *unit, owner->syntax->taps, harmless)) {
        charts[owner].merge(harmless);
      }
      addCopyIfDrawn(program, *unit, owner->syntax->taps);
    }
  }
  // In the units' order, so that a build is the same each time. The units that are added have no charts.
  for (Unit* unit : program.allUnits()) {
    if (const auto chart = charts.find(unit); chart != charts.end()) {
      addConditionSurvey(program, *unit, chart->second);
    }
  }
}

} // namespace stc::ir
