// L-values, which the typed program calls places: what may be written, and what has an address.
#include "sema/declarations/declarations.hpp"
#include "sema/expressions/calls.hpp"
#include "sema/expressions/expressions.hpp"

namespace stc::sema {
namespace {

using syntax::Section;

/// The next place outwards: what this one is part of, or the VAR_IN_OUT that it is reached through.
Expr enclosing(Expr place) {
  if (place->is(Op::Follow)) {
    const Expr address = place->address();
    return address->namesVariable() && address->variable()->byReference ? address : nullptr;
  }
  return isSelection(place) ? place->whole() : nullptr;
}

/// Whether a place is one of the flags through which other code resets or pauses a block's chart.
bool steersChart(Expr place) {
  static const NameSet flags{"SFCInit", "SFCReset", "SFCPause"};
  if (!place->is(Op::Field) || !flags.contains(place->variable()->name)) {
    return false;
  }
  Expr object = place->whole();
  while (object->is(Op::Base)) {
    object = object->whole();
  }
  for (const Type* block = object->type; block != nullptr; block = block->base) {
    if (!block->unit->syntax->charts.empty()) {
      return true;
    }
  }
  return false;
}

/// Why a variable must not be written here; empty when it may.
std::string whyReadOnly(const Binder& binder, Expr place) {
  const Variable& variable = *place->variable();
  if (binder.synthetic) {
    return {};
  }
  // Callers may set a block's VAR_INPUT CONSTANT. In some dialects the unit itself may too.
  const bool isParameter = variable.section == Section::Input &&
                           (binder.dialect().constantInputsWritable ||
                            (!rootOf(place)->is(Op::Self) && variable.storage == Storage::Field));
  if (variable.constant && !isParameter) {
    return "a constant; remove CONSTANT from its declaration, or write another variable";
  }
  if (binder.privileged) {
    return {};
  }
  if (variable.io == syntax::Direction::Input && !binder.dialect().plcInputsWritable &&
      !binder.dialect().plcInputWritesWarn) {
    return "an input of the PLC, which only the hardware sets; write a variable of your own";
  }
  if (variable.syntax != nullptr && variable.syntax->isChartState && !binder.dialect().chartStateWritable) {
    return "part of an SFC's state, which only its transitions change";
  }
  const Type* block = variable.container;
  if (block == nullptr || !block->is(TypeKind::Block) ||
      (binder.self != nullptr && derivesFrom(*binder.self, *block))) {
    return binder.strict() && variable.section == Section::Input
               ? "an input; under --strict, copy it to a variable first"
               : "";
  }
  const bool isOpen =
      variable.section == Section::Input || variable.section == Section::InOut ||
      (variable.syntax != nullptr && variable.syntax->access != syntax::Access::Default) ||
      (variable.section == Section::Local &&
       (isProgram(*block) || binder.dialect().localsWritableFromOutside || steersChart(place)));
  return isOpen ? "" : fmt::format("written only by {} itself; from outside, set its inputs", block->name);
}

void noteWrite(Binder& binder, Expr place, bool isWhole) {
  Variable& variable = *place->variable();
  variable.isWritten = true;
  binder.context.references.noteWritten(place);
  if (variable.io == syntax::Direction::Input && binder.dialect().plcInputWritesWarn && !binder.privileged) {
    binder.warn(code::inputWritten, place->where,
                "`{}` is an input of the PLC, so this value lasts only until it is next read in; write a "
                "variable of your own",
                variable.name);
  }
  if (variable.io == syntax::Direction::Output && !binder.inTest) {
    binder.context.outputWrites.push_back({&variable, binder.unit, place->where, isWhole});
  }
}

} // namespace

std::string_view nameOf(Expr place) {
  for (; place != nullptr; place = place->operands.empty() ? nullptr : place->operands.front()) {
    if (place->namesVariable()) {
      return place->variable()->name;
    }
  }
  return "the target";
}

Expr followReference(Binder& binder, Expr value) {
  return value->type->is(TypeKind::Reference)
             ? binder.make(Op::Follow, value->type->element, value->where, {value})
             : value;
}

Expr bindLValue(Binder& binder, const syntax::Expression& expression, bool keepsReference) {
  const Location where = expression.where;
  if (const auto* access = std::get_if<syntax::PartialAccess>(&expression.node)) {
    return bindPartialAccess(binder, *access, where, Use::Write);
  }
  if (const auto* index = std::get_if<syntax::Index>(&expression.node)) {
    return bindIndex(binder, *index, where);
  }
  if (!isName(expression)) {
    return bind(binder, expression);
  }
  const LookupResult meaning = resolveName(binder, expression, Use::Read);
  const Expr value = meaning.property.empty() ? meaning.value : readProperty(binder, meaning, where);
  return keepsReference && !(value->namesVariable() && value->variable()->byReference)
             ? value
             : followReference(binder, value);
}

bool requireWritable(Binder& binder, Expr place) {
  if (place->isError()) {
    return false;
  }
  if (!isPlace(place)) {
    binder.error(code::notWritable, place->where, "this is a value, not a variable, so it cannot be written");
    return false;
  }
  // In `outer.timer.IN := TRUE`, only IN need be writable from here. `timer` must just be no constant.
  bool insideBlock = false;
  for (Expr part = place; part != nullptr; part = enclosing(part)) {
    if (!part->namesVariable()) {
      continue;
    }
    const std::string reason = insideBlock && !part->variable()->constant ? "" : whyReadOnly(binder, part);
    if (!reason.empty()) {
      binder.error(code::notWritable, place->where, "`{}` is {}", part->variable()->name, reason);
      return false;
    }
    noteWrite(binder, part, part == place);
    insideBlock = insideBlock || (part->is(Op::Field) && part->variable()->container->is(TypeKind::Block));
  }
  return true;
}

bool hasUnknownClass(Expr object) {
  const bool isFinal =
      object->type->unit != nullptr && (isProgram(*object->type) || object->type->unit->syntax->isFinal);
  if (isFinal) {
    return false;
  }
  return object->is(Op::Self) || object->is(Op::Follow) || object->type->is(TypeKind::Interface) ||
         (object->is(Op::Variable) && object->variable()->byReference);
}

bool requireWholeObject(Binder& binder, Expr place) {
  const Type& type = *place->type;
  const auto extendsIt = [&](const syntax::Unit& unit) {
    return !unit.bases.empty() && binder.context.declarations.first(unit.bases[0].text, unit.scope) ==
                                      binder.context.declarations.first(type.name, *type.scope);
  };
  if (!type.is(TypeKind::Block) || !(hasUnknownClass(place) || place->is(Op::Base)) ||
      !std::ranges::any_of(binder.context.project.units, extendsIt)) {
    return true;
  }
  binder.error(code::typeMismatch, place->where,
               "this may be a block that extends {}, so it cannot be copied as a whole; copy its variables",
               type.name);
  return false;
}

bool requireNonConstant(Binder& binder, Expr place) {
  for (Expr part = place; part != nullptr; part = enclosing(part)) {
    if (part->namesVariable() && part->variable()->constant && part->variable()->section != Section::Input) {
      binder.error(code::notWritable, place->where,
                   "`{}` is a constant, which a reference could change; pass it as VAR_IN_OUT CONSTANT",
                   part->variable()->name);
      return false;
    }
  }
  return true;
}

void checkCounterWrite(Binder& binder, Expr place, bool byLoop) {
  const auto isThis = [&](Expr counter) {
    return sameExpression(counter, place) || sameStorage(counter, place);
  };
  // Vendors' code often sets the counter to leave a loop, so only --strict minds that.
  if (binder.isUsersCode() && (byLoop || binder.strict()) &&
      std::ranges::any_of(binder.flow.counters, isThis)) {
    binder.context.diagnostics.add(
        {code::counterChanged, binder.strict() ? Severity::Error : Severity::Warning, place->where,
         fmt::format("`{}` counts the FOR around this; use another variable", nameOf(place))});
  }
}

void markEscaping(Expr place) {
  for (Expr part = place; part != nullptr; part = enclosing(part)) {
    if (part->namesVariable()) {
      part->variable()->escapes = true;
    }
  }
}

bool isPartial(Expr place) {
  return place->is(Op::Part) || (place->namesVariable() && place->variable()->bit >= 0);
}

Expr addressOf(Binder& binder, Expr place) {
  if (place->isError()) {
    return place;
  }
  if (place->is(Op::Follow)) {
    return binder.cast(place->address(), binder.types.anyPointer);
  }
  // A structure's first field has the structure's address, so a null pointer gives a reference that is not
  // valid.
  if (place->is(Op::Field) && place->whole()->is(Op::Follow) && !isPartial(place) &&
      binder.dialect().dynamicMemory) {
    const Type& whole = *place->whole()->type;
    if (whole.is(TypeKind::Struct) && whole.base == nullptr && whole.fields.front() == place->variable()) {
      markEscaping(place);
      return addressOf(binder, place->whole());
    }
  }
  if (!isPlace(place) || isPartial(place)) {
    return binder.error(code::typeMismatch, place->where, "{} has no address; copy it to a variable first",
                        isPlace(place) ? "a bit" : "a value");
  }
  markEscaping(place);
  binder.context.takesAddresses = true;
  return binder.make(Op::AddressOf, binder.types.anyPointer, place->where, {place});
}

} // namespace stc::sema
