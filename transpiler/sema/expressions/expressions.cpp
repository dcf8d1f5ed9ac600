#include "sema/expressions/expressions.hpp"

#include "sema/analysis/warnings.hpp"
#include "sema/declarations/declarations.hpp"
#include "sema/declarations/initial_values.hpp"
#include "sema/expressions/calls.hpp"
#include "sema/expressions/conversions.hpp"
#include "sema/statements/assignments.hpp"
#include "sema/statements/temporaries.hpp"
#include "text/overloaded.hpp"
#include "text/ranges.hpp"

namespace stc::sema {
namespace {

/// Refuses an initial value that reads a variable which has not been given its own yet.
void checkInitialisedBefore(Binder& binder, const Variable& read, Location where) {
  const Variable* target = binder.initialising;
  // An initial value can only take an instance's address, which is known from the start.
  if (target == nullptr || read.syntax == nullptr || read.type->is(TypeKind::Block) ||
      (read.storage == Storage::Local && read.section == syntax::Section::Input)) {
    return;
  }
  const auto isStatic = [](const Variable& variable) {
    return variable.storage == Storage::Global || variable.storage == Storage::Image;
  };
  const bool together =
      isStatic(read) ? isStatic(*target) : read.storage == target->storage && read.owner == target->owner;
  if (together && std::pair(!read.constant, read.order) >= std::pair(!target->constant, target->order)) {
    binder.error(code::notConstant, where,
                 "`{}` has no value yet when `{}` gets its own; make it a CONSTANT, or declare it first",
                 read.name, target->name);
  }
}

Expr readName(Binder& binder, const syntax::Expression& expression, Type* hint) {
  const LookupResult meaning = resolveName(binder, expression, Use::Read, hint);
  if (!meaning.property.empty()) {
    return followReference(binder, readProperty(binder, meaning, expression.where));
  }
  const Expr value = meaning.value;
  if (!value->namesVariable()) {
    return value;
  }
  if (const Expr constant = constantValue(binder.context, *value->variable())) {
    return binder.make(constant->op, constant->type, expression.where, {}, constant->detail);
  }
  if (const Expr constant = constantPart(binder, value)) {
    return constant;
  }
  if (value->is(Op::Variable) || rootOf(value)->is(Op::Self)) {
    checkInitialisedBefore(binder, *value->variable(), expression.where);
  }
  return followReference(binder, value);
}

Expr readElement(Binder& binder, const syntax::Index& index, Location where) {
  const Expr element = bindIndex(binder, index, where);
  const Expr constant = constantPart(binder, element);
  return constant != nullptr ? constant : element;
}

Expr bindBinary(Binder& binder, const syntax::Binary& binary, Location where, Type* hint) {
  const bool compares = isComparison(binary.op);
  Expr left = nullptr;
  Expr right = nullptr;
  // In `idle = state` it is the right operand that says whose `idle` is meant.
  if (ambiguityOf(binder, *binary.left) > ambiguityOf(binder, *binary.right)) {
    right = bind(binder, *binary.right, compares ? nullptr : hint);
    left = bind(binder, *binary.left, compares || right->type->is(TypeKind::Enum) ? right->nominal : hint);
  } else {
    left = bind(binder, *binary.left, compares ? nullptr : hint);
    right = bind(binder, *binary.right, left->type->isUntyped() && !compares ? hint : left->nominal);
  }
  if (binary.joinsWires && !checkJoinedWires(binder, left, right, where)) {
    return binder.invalid(where);
  }
  return applyBinary(binder, binary.op, left, right, where);
}

Expr bindEnumValue(Binder& binder, const syntax::EnumValue& value, Location where) {
  Type* type = requireType(binder, value.type, where);
  if (type->is(TypeKind::Error)) {
    return binder.invalid(where);
  }
  if (const Expr found = enumerator(binder, type, value.value, where)) {
    return found;
  }
  reportUnknown(binder, {"value of " + describe(*type)}, value.value, where,
                [&] { return transformed(type->enumerators, &Enumerator::name); });
  return binder.invalid(where);
}

Expr bindNode(Binder& binder, const syntax::Expression& expression, Type* hint) {
  const Location where = expression.where;
  return std::visit(
      Overloaded{
          [&](const syntax::Literal& literal) { return bindLiteral(binder, literal, where); },
          [&](const syntax::EnumValue& value) { return bindEnumValue(binder, value, where); },
          [&](const syntax::Temporary& temporary) { return readTemporary(binder, temporary, where); },
          [&](const syntax::PartialAccess& access) {
            return bindPartialAccess(binder, access, where, Use::Read);
          },
          [&](const syntax::Index& index) { return readElement(binder, index, where); },
          [&](const syntax::Dereference& dereference) { return bindDereference(binder, dereference, where); },
          [&](const syntax::Unary& unary) {
            return applyUnary(binder, unary.op, bind(binder, *unary.operand, hint), where);
          },
          [&](const syntax::Binary& binary) { return bindBinary(binder, binary, where, hint); },
          [&](const syntax::Call& call) { return requireValue(binder, bindCall(binder, call, where, hint)); },
          [&](const syntax::ArrayValue&) { return bindAggregate(binder, expression, hint); },
          [&](const syntax::StructValue&) { return bindAggregate(binder, expression, hint); },
          [&](const syntax::InlineAssignment& inner) { return bindInlineAssignment(binder, inner, where); },
          [&](const syntax::PointerTo&) {
            return binder.error(code::typeMismatch, where,
                                "this is a type; declare a variable of it, and use that");
          },
          [&](const syntax::Invalid&) { return binder.invalid(where); },
          [&](const auto& /*name*/) { return readName(binder, expression, hint); },
      },
      expression.node);
}

} // namespace

Expr bind(Binder& binder, const syntax::Expression& expression, Type* hint) {
  return withTapOf(binder, expression, bindNode(binder, expression, hint));
}

Expr withTapOf(Binder& binder, const syntax::Expression& written, Expr value) {
  if (written.tap == 0 || value->isError()) {
    return value;
  }
  const Expr copy = binder.withTap(value, written.tap);
  copyQuotient(binder, value, copy);
  return copy;
}

Expr requireValue(Binder& binder, Expr result) {
  const auto lacksResult = [](Expr part) {
    return part->is(Op::Call) && part->unit()->kind == UnitKind::Function && part->unit()->result == nullptr;
  };
  if (result->type->is(TypeKind::Void) && binder.dialect().missingResultIsFalse &&
      containsExpression(result, lacksResult)) {
    binder.warn(code::noEffect, result->where,
                "this function has no result, so its value is FALSE; declare one, or call it as a statement");
    return binder.sequence({binder.evaluate(result)}, binder.boolean(false, result->where));
  }
  if (result->type->is(TypeKind::Void)) {
    return binder.error(
        code::typeMismatch, result->where,
        "this call gives no value; make it a statement of its own, and read the outputs after it");
  }
  return followReference(binder, result);
}

Expr bindAs(Binder& binder, const syntax::Expression& expression, Type* type, std::string_view what) {
  return convert(binder, bind(binder, expression, type), type, what);
}

Expr bindCondition(Binder& binder, const syntax::Expression& expression) {
  return bindAs(binder, expression, binder.types.boolean, "");
}

std::optional<BigInt> constantInteger(Binder& binder, const syntax::Expression& expression) {
  const Expr value = bind(binder, expression);
  if (value->isWholeConstant() && (value->type->isInteger() || value->type->is(TypeKind::Enum))) {
    return value->integer();
  }
  if (value->is(Op::Constant)) {
    binder.error(code::typeMismatch, expression.where, "expected an integer, found {}",
                 describe(*value->type));
  } else if (!value->isError()) {
    binder.error(code::notConstant, expression.where,
                 "this must be known at compile time; use literals and VAR CONSTANT values");
  }
  return std::nullopt;
}

} // namespace stc::sema
