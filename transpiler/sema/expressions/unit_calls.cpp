// Builds the call of a function, method, accessor or block, once the callee is known.
#include "sema/analysis/warnings.hpp"
#include "sema/declarations/declarations.hpp"
#include "sema/declarations/initial_values.hpp"
#include "sema/expressions/calls.hpp"
#include "sema/expressions/generic_inputs.hpp"

#include <algorithm>

namespace stc::sema {
namespace {

using syntax::Section;

/// The unit to call for a method or body, and the instance to call it on.
std::pair<Unit*, Expr> dispatch(Binder& binder, Unit& unit, Expr object, bool exact) {
  const bool isPrivate = unit.kind == UnitKind::Method && unit.syntax != nullptr &&
                         unit.syntax->access == syntax::Access::Private;
  if (!exact && !isPrivate && hasUnknownClass(object)) {
    return {dispatcherFor(binder.context, *object->type, unit), object};
  }
  if (unit.kind == UnitKind::Method && unit.syntax != nullptr &&
      (unit.syntax->isAbstract || unit.self->is(TypeKind::Interface))) {
    binder.error(code::badCall, object->where, "{} is only declared, so there is nothing to call here",
                 unit.name);
  }
  return {&unit, binder.upcast(object, unit.self)};
}

/// The body of a block, without what it does only for a call from outside. addPreludes() fills it in.
Unit* inheritedBody(Context& context, Unit& body) {
  Unit*& inherited = context.inheritedBodies[&body];
  if (inherited == nullptr) {
    inherited = &context.program.units.emplace_back(Unit{UnitKind::Method, body.name, body.where, body.self});
    inherited->scope = body.scope;
  }
  return inherited;
}

bool sameOutput(const Actual& left, const Actual& right) {
  const auto isNamedOutput = [](const syntax::Argument* argument) {
    return argument != nullptr && argument->isOutput && argument->value && !argument->name.text.empty();
  };
  return isNamedOutput(left.syntax) && isNamedOutput(right.syntax) &&
         sameName(left.syntax->name.text, right.syntax->name.text);
}

/// Vendors let one output go to several variables: `timer(Q => lamp, Q => horn)`. Takes out all but the
/// first.
Actuals takeRepeatedOutputs(Actuals& actuals) {
  Actuals repeated;
  Actuals others;
  for (const Actual& actual : actuals) {
    const bool isRepeat =
        std::ranges::any_of(others, [&](const Actual& other) { return sameOutput(actual, other); });
    (isRepeat ? repeated : others).push_back(actual);
  }
  actuals = std::move(others);
  return repeated;
}

void passToBlock(Binder& binder, Expr instance, Variable& pin, const Actual& actual, CallStatements& around) {
  const Location where = actual.syntax->value ? actual.syntax->value->where : instance->where;
  const auto own = [&](Variable* member) {
    return member->storage == Storage::Field ? binder.field(instance, member, where)
                                             : binder.place(member, where);
  };
  if (pin.section == Section::Output) {
    takeOutput(binder, actual, followReference(binder, own(&pin)), around.after);
  } else if (!genericTypeOf(pin).empty()) {
    const Expr description = passGeneric(binder, pin, actual, around);
    around.before.push_back(binder.assign(own(&pin), description));
  } else if (!pin.byReference) {
    around.before.push_back(binder.assign(own(&pin), passInput(binder, pin, actual)));
  } else if (const std::vector<Expr> passed = passPlace(binder, pin, actual, around); !passed.empty()) {
    around.before.push_back(binder.assign(own(&pin), binder.cast(addressOf(binder, passed[0]), pin.type)));
    // A copy does not outlive the call, so the in-out is cleared: a later use is then a fault.
    if (passed[0]->is(Op::Variable) && passed[0]->variable()->hidden &&
        passed[0]->variable()->storage == Storage::Local) {
      around.after.push_back(binder.assign(own(&pin), binder.integer(0, pin.type, where)));
    }
    for (std::size_t index = 0; index < pin.bounds.size(); ++index) {
      around.before.push_back(binder.assign(own(pin.bounds[index]), passed[index + 1]));
    }
  }
}

Unit* accessorOf(Binder& binder, const LookupResult& meaning, Accessor kind, Location where) {
  assert(!meaning.property.empty());
  Unit* accessor = findAccessor(binder.context, *meaning.value->type, kind, meaning.property);
  if (accessor == nullptr) {
    binder.error(kind == Accessor::Get ? code::notAccessible : code::notWritable, where,
                 "the property `{}` has no {}; add one", meaning.property, keywordOf(kind));
  }
  return accessor;
}

} // namespace

Expr callUnit(Binder& binder, Unit& unit, Expr receiver, const Actuals& actuals, Location where, bool exact,
              Expr enableOut) {
  const std::optional<Actuals> matched = matchPins(binder, unit, actuals, where);
  if (!matched) {
    return recoverCall(binder, actuals, where);
  }
  if (unit.native == "setCalendarTime" && !binder.inTest) {
    binder.error(code::badStatement, where,
                 "{} belongs in a TEST; a PLC reads its machine's clock, and `stc sim` takes --clock",
                 unit.name);
  }
  CallStatements around;
  Unit* callee = &unit;
  std::vector<Expr> operands;
  if (receiver != nullptr) {
    if (!isPlace(receiver) && !receiver->type->is(TypeKind::Interface)) {
      receiver = binder.stored(receiver, around.before);
    }
    markEscaping(receiver);
    std::tie(callee, receiver) = dispatch(binder, unit, receiver, exact);
    operands.push_back(receiver);
  }
  for (std::size_t index = 0; index < unit.pins.size(); ++index) {
    Variable& pin = *unit.pins[index];
    const Actual& actual = (*matched)[index];
    if (pin.section == Section::Output) {
      operands.push_back(binder.temporary(pin.type, pin.name, where));
      markEscaping(operands.back());
      if (actual.syntax != nullptr) {
        takeOutput(binder, actual, operands.back(), around.after);
      }
    } else if (pin.byReference) {
      // Arguments are evaluated in order, so a copy is made within its own operand.
      CallStatements own;
      std::vector<Expr> passed = passPlace(binder, pin, actual, own);
      if (!passed.empty()) {
        passed.front() = binder.sequence(own.before, passed.front());
      }
      std::ranges::copy(passed, std::back_inserter(operands));
      around.after += own.after;
    } else if (actual.syntax != nullptr && !genericTypeOf(pin).empty()) {
      CallStatements own;
      const Expr description = passGeneric(binder, pin, actual, own);
      operands.push_back(binder.sequence(own.before, description));
      around.after += own.after;
    } else {
      operands.push_back(actual.syntax != nullptr ? passInput(binder, pin, actual)
                                                  : defaultArgument(binder, pin, where));
    }
  }
  if (enableOut != nullptr) {
    operands.push_back(enableOut);
  }
  Expr result = binder.make(Op::Call, unit.result == nullptr ? binder.types.nothing : unit.result->type,
                            where, operands, callee);
  if (!around.after.empty()) {
    if (unit.result == nullptr) {
      around.before.push_back(binder.evaluate(result));
    }
    result = unit.result == nullptr ? binder.noValue(where) : binder.stored(result, around.before);
    around.before += around.after;
  }
  return binder.sequence(around.before, result);
}

Expr callBlock(Binder& binder, Expr instance, const Actuals& actuals, Location where, bool exact,
               Expr succeeded, Unit* action) {
  Context& context = binder.context;
  Type& type = *instance->type;
  assert(type.is(TypeKind::Block));
  declareSignature(context, *type.unit);
  if (type.unit->syntax->kind == syntax::UnitKind::Class) {
    binder.error(code::badCall, where, "{} is a CLASS, which has no body; call one of its methods",
                 type.name);
  }
  Actuals once = actuals;
  const Actuals repeated = binder.strict() ? Actuals{} : takeRepeatedOutputs(once);
  const std::optional<Actuals> matched = matchPins(binder, *type.unit, once, where, exact);
  if (!matched) {
    return recoverCall(binder, actuals, where);
  }
  if (isProgram(type) && !binder.inTest && action == nullptr) {
    context.calledPrograms.insert(&type);
  }
  markEscaping(instance);
  const bool isDynamic = !exact && hasUnknownClass(instance);
  Statements statements;
  const Expr named = binder.pinned(instance, statements);
  CallStatements around;
  for (std::size_t index = 0; index < matched->size(); ++index) {
    if ((*matched)[index].syntax != nullptr) {
      passToBlock(binder, named, *type.unit->pins[index], (*matched)[index], around);
    }
  }
  for (const Actual& actual : repeated) {
    const auto first =
        std::ranges::find_if(*matched, [&](const Actual& other) { return sameOutput(actual, other); });
    assert(first != matched->end());
    passToBlock(binder, named, *type.unit->pins[first - matched->begin()], actual, around);
  }
  noteTimerCall(binder, instance, around.before, where);
  statements += around.before;
  Unit& called = action != nullptr ? *action : *type.unit;
  Unit* body = isDynamic ? dispatcherFor(context, type, called) : &called;
  if (exact && action == nullptr && !body->isWrittenInCpp()) {
    body = inheritedBody(context, *body);
  }
  const Expr receiver = binder.upcast(named, body->self);
  statements.push_back(binder.evaluate(binder.make(Op::Call, binder.types.nothing, where, {receiver}, body)));
  if (succeeded != nullptr) {
    statements.push_back(
        binder.assign(succeeded, binder.field(named, enableOut(context, *type.unit), where)));
  }
  statements += around.after;
  return binder.sequence(statements, binder.noValue(where));
}

Expr readProperty(Binder& binder, const LookupResult& meaning, Location where) {
  Unit* getter = accessorOf(binder, meaning, Accessor::Get, where);
  return getter == nullptr ? binder.invalid(where)
                           : callUnit(binder, *getter, meaning.value, {}, where, meaning.exact);
}

Expr writeProperty(Binder& binder, const LookupResult& meaning, Expr value) {
  static const syntax::Argument byPosition;
  Unit* setter = accessorOf(binder, meaning, Accessor::Set, value->where);
  return setter == nullptr
             ? binder.invalid(value->where)
             : callUnit(binder, *setter, meaning.value, {{&byPosition, value}}, value->where, meaning.exact);
}

} // namespace stc::sema
