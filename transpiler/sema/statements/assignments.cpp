#include "sema/statements/assignments.hpp"

#include "sema/declarations/declarations.hpp"
#include "sema/expressions/calls.hpp"
#include "sema/expressions/conversions.hpp"
#include "sema/statements/temporaries.hpp"

namespace stc::sema {
namespace {

using syntax::AssignmentKind;

/// Where strings count from 0, the last index is the closing NUL. Writing anything else there is a fault.
void storeCharacter(Binder& binder, Expr place, Expr value, Statements& statements) {
  const Location where = place->where;
  value = binder.stored(value, statements);
  place = binder.pinned(place, statements);
  const Expr last = binder.integer(place->whole()->type->high, binder.types.lint, where);
  const Expr isLast = binder.make(Op::Equal, binder.types.boolean, where, {place->position(), last});
  const Expr zero = binder.integer(0, value->type, where);
  const Expr highest = binder.make(Op::Select, value->type, where,
                                   {isLast, zero, binder.integer(value->type->high, value->type, where)});
  statements.push_back(
      binder.assign(place, binder.intrinsic(Intrinsic::Within, value->type, where, {value, zero, highest})));
}

/// `S=` and `R=`. On a block, IL's S and R set that input and call it.
void bindLatch(Binder& binder, const syntax::Assignment& assignment, Location where, Statements& statements) {
  const bool sets = assignment.kind == AssignmentKind::Set;
  const Target target = resolveTarget(binder, *assignment.target);
  const Expr condition = bindCondition(binder, *assignment.value);
  if (target.place != nullptr && target.type->is(TypeKind::Block)) {
    const syntax::Argument input{{sets ? "S" : "R", where.withoutRange()}};
    hoisted(callBlock(binder, target.place, {{&input, condition}}, where), statements);
    return;
  }
  Statements latch;
  ++binder.flow.depth;
  store(binder, target, binder.boolean(sets, where), latch);
  --binder.flow.depth;
  statements.push_back(binder.when(condition, latch));
}

void bindPropertyReference(Binder& binder, const LookupResult& property, const syntax::Expression& source,
                           Statements& statements) {
  const Unit* setter = findAccessor(binder.context, *property.value->type, Accessor::Set, property.property);
  const Expr place = bindLValue(binder, source);
  if (setter != nullptr && !setter->pins.empty() &&
      !setter->pins[0]->type->is(TypeKind::Reference, TypeKind::Error)) {
    binder.error(code::typeMismatch, property.value->where,
                 "REF= needs a REFERENCE TO on its left, but `{}` is {}; use `:=`", property.property,
                 describe(*setter->pins[0]->type));
    return;
  }
  statements.push_back(binder.evaluate(writeProperty(binder, property, place)));
}

void bindReferenceAssignment(Binder& binder, const syntax::Assignment& assignment, Statements& statements) {
  if (const LookupResult meaning =
          isName(*assignment.target) ? resolveName(binder, *assignment.target, Use::Write) : LookupResult{};
      !meaning.property.empty()) {
    bindPropertyReference(binder, meaning, *assignment.value, statements);
    return;
  }
  const Expr reference = bindLValue(binder, *assignment.target, true);
  const Expr place = bindLValue(binder, *assignment.value);
  if (!reference->type->is(TypeKind::Reference) && !reference->isError()) {
    binder.error(code::typeMismatch, reference->where,
                 "REF= needs a REFERENCE TO on its left, but `{}` is {}; use `:=`", nameOf(reference),
                 describe(*reference->type));
  } else if (requireWritable(binder, reference)) {
    statements.push_back(binder.assign(reference, referenceTo(binder, place, reference->type)));
  }
}

/// A function that EN keeps from running leaves the target as it is, or in some dialects clears it.
void bindCallAssignment(Binder& binder, const Target& target, const syntax::Expression& source,
                        Statements& statements) {
  Expr enabled = nullptr;
  Expr value = bindCall(binder, std::get<syntax::Call>(source.node), source.where, target.type, &enabled);
  if (value->type->is(TypeKind::Void) && target.temporary != nullptr) {
    // IL's CAL of a block keeps the current result.
    const Expr rest = hoisted(value, statements);
    statements.push_back(binder.evaluate(rest));
    return;
  }
  value = withTapOf(binder, source, requireValue(binder, value));
  if (enabled == nullptr || target.temporary != nullptr || binder.dialect().disabledCallsGiveZero) {
    store(binder, target, value, statements);
    return;
  }
  Statements taken;
  store(binder, target, hoisted(value, statements), taken);
  statements.push_back(binder.when(enabled, taken));
}

} // namespace

Target resolveTarget(Binder& binder, const syntax::Expression& expression) {
  if (const auto* temporary = std::get_if<syntax::Temporary>(&expression.node)) {
    return {.temporary = temporary};
  }
  const LookupResult meaning = isName(expression) ? resolveName(binder, expression, Use::Write)
                                                  : LookupResult{bindLValue(binder, expression)};
  if (meaning.property.empty()) {
    const Expr place = followReference(binder, meaning.value);
    return {.place = place, .type = place->type};
  }
  const Unit* setter = findAccessor(binder.context, *meaning.value->type, Accessor::Set, meaning.property);
  const Unit* getter = findAccessor(binder.context, *meaning.value->type, Accessor::Get, meaning.property);
  if (setter == nullptr && getter != nullptr && getter->result != nullptr &&
      getter->result->type->is(TypeKind::Reference)) {
    const Expr place = followReference(binder, readProperty(binder, meaning, expression.where));
    return {.place = place, .type = place->type};
  }
  return {.property = meaning,
          .type = setter == nullptr || setter->pins.empty() ? binder.types.error : setter->pins[0]->type};
}

void store(Binder& binder, const Target& target, Expr value, Statements& statements) {
  if (target.temporary != nullptr) {
    writeTemporary(binder, *target.temporary, value, statements);
  } else if (target.place == nullptr) {
    // In `items[Next()].Size := Count()` the value is computed first.
    const Expr object = target.property.value;
    if ((isComputed(object) || object->type->is(TypeKind::Interface)) &&
        (mayHaveEffects(value) || mayHaveEffects(object))) {
      value = binder.stored(value, statements);
    }
    statements.push_back(binder.evaluate(writeProperty(binder, target.property, value)));
  } else if (requireWritable(binder, target.place) && requireWholeObject(binder, target.place)) {
    checkCounterWrite(binder, target.place, false);
    const Expr converted = convert(binder, value, target.type, nameOf(target.place));
    const Expr rest = hoisted(converted, statements);
    const bool isCharacter =
        target.place->is(Op::Element) && target.place->whole()->type->is(TypeKind::String);
    if (isCharacter && binder.dialect().stringsIndexFromZero && !rest->isError()) {
      storeCharacter(binder, target.place, rest, statements);
    } else {
      statements.push_back(binder.assign(target.place, rest));
    }
  }
}

void bindAssignment(Binder& binder, const syntax::Assignment& assignment, Location where,
                    Statements& statements) {
  if (assignment.kind == AssignmentKind::Set || assignment.kind == AssignmentKind::Reset) {
    bindLatch(binder, assignment, where, statements);
    return;
  }
  if (assignment.kind == AssignmentKind::Reference) {
    bindReferenceAssignment(binder, assignment, statements);
    return;
  }
  if (assignment.kind == AssignmentKind::Attempt) {
    const Expr place = bindLValue(binder, *assignment.target);
    attemptAssignment(binder, place, bind(binder, *assignment.value), statements);
    return;
  }
  const Target target = resolveTarget(binder, *assignment.target);
  const auto* source = std::get_if<syntax::Temporary>(&assignment.value->node);
  if (target.temporary != nullptr && source != nullptr) {
    copyTemporary(binder, *target.temporary, *source, where, statements);
  } else if (std::holds_alternative<syntax::Call>(assignment.value->node)) {
    bindCallAssignment(binder, target, *assignment.value, statements);
  } else {
    store(binder, target, bind(binder, *assignment.value, target.type), statements);
  }
}

Expr bindInlineAssignment(Binder& binder, const syntax::InlineAssignment& assignment, Location where) {
  Statements statements;
  bindAssignment(binder, {assignment.target, assignment.value}, where, statements);
  return binder.sequence(statements, bind(binder, *assignment.target));
}

Expr referenceTo(Binder& binder, Expr place, Type* reference) {
  if (place->isError()) {
    return place;
  }
  const bool isNull = place->isWholeConstant() && place->integer() == 0 &&
                      (place->type->isUntyped() || place->type->isAddress());
  if (isNull) {
    return binder.cast(place, reference);
  }
  Type& given = *place->type;
  const Type& wanted = *reference->element;
  declareMembers(binder.context, given);
  const bool isLongerText = given.is(TypeKind::String) && wanted.is(TypeKind::String) &&
                            given.element == wanted.element && given.high >= wanted.high;
  if (!sameType(given, wanted) && !isLongerText && !isReferenceCompatible(binder, given, wanted) &&
      !(wanted.isAggregate() && derivesFrom(given, wanted))) {
    return binder.error(code::typeMismatch, place->where, "{} cannot refer to {}; the types must be the same",
                        describe(*reference), describe(given));
  }
  const Expr address =
      requireNonConstant(binder, place) ? addressOf(binder, place) : binder.invalid(place->where);
  return address->isError() ? address : binder.cast(address, reference);
}

void attemptAssignment(Binder& binder, Expr target, Expr value, Statements& statements) {
  if (value->isError() || !requireWritable(binder, target)) {
    return;
  }
  const auto objectType = [](Expr address) {
    Type* type = address->type->is(TypeKind::Pointer) ? address->type->element : address->type;
    const bool isObject = type->is(TypeKind::Interface) ? type == address->type
                                                        : type->is(TypeKind::Block) && type != address->type;
    return isObject ? type : nullptr;
  };
  if (objectType(target) == nullptr || objectType(value) == nullptr) {
    binder.error(code::typeMismatch, target->where,
                 "`?=` works between interfaces and pointers to blocks, not {} and {}",
                 describe(*target->type), describe(*value->type));
    return;
  }
  binder.context.testedTypes.insert(objectType(value));
  binder.context.takesAddresses = true;
  const Expr address = binder.cast(binder.stored(value, statements), target->type);
  const Expr suits =
      binder.make(Op::IsInstance, binder.types.boolean, target->where, {address}, objectType(target));
  statements.push_back(
      binder.assign(target, binder.make(Op::Select, target->type, target->where,
                                        {suits, address, binder.integer(0, target->type, target->where)})));
}

} // namespace stc::sema
