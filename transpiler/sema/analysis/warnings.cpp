// Expressions and declarations that are valid, and seldom do what their author meant.
#include "sema/analysis/warnings.hpp"

#include "sema/expressions/conversions.hpp"

#include <algorithm>

namespace stc::sema {
namespace {

/// The block of which a value holds an instance, itself or as an element or field; null when it holds none.
const Type* heldBlock(const Type& type, std::unordered_set<const Type*>& seen) {
  if (type.is(TypeKind::Block)) {
    return &type;
  }
  if (!type.isAggregate() || !seen.insert(&type).second) {
    return nullptr;
  }
  for (const Variable* field : type.fields) {
    if (const Type* block = heldBlock(*field->type, seen)) {
      return block;
    }
  }
  const Type* rest = type.is(TypeKind::Array) ? type.element : type.base;
  return rest == nullptr ? nullptr : heldBlock(*rest, seen);
}

void warnIfConstantInstance(Context& context, const Variable& variable) {
  using enum syntax::Section;
  // On a pin or a VAR_EXTERNAL, CONSTANT only promises not to write what belongs to someone else.
  const bool isOwn = variable.section != Input && variable.section != InOut && variable.section != External;
  if (!variable.constant || !isOwn || variable.syntax == nullptr ||
      variable.scope->origin != syntax::Origin::Project) {
    return;
  }
  std::unordered_set<const Type*> seen;
  if (const Type* block = heldBlock(*variable.type, seen)) {
    context.diagnostics.report(
        code::constantInstance, variable.where,
        "`{}` is CONSTANT, but an instance of {} changes whenever it is called; move it "
        "to a section without CONSTANT",
        variable.syntax->name.text, block->name);
  }
}

void warnAboutLifecycleMethods(Context& context, const syntax::Unit& block) {
  for (const syntax::Unit& method : block.methods) {
    const bool isUncalledExit =
        sameName(method.name.text, "FB_Exit") && !block.scope.dialect.callsExitMethods;
    if (isUncalledExit || sameName(method.name.text, "FB_Reinit")) {
      context.diagnostics.report(code::ignoredConstruct, method.name.where,
                                 "stc never calls {} by itself; call it where it is needed, such as in an "
                                 "{{on stop}} or {{on first_scan}} PROGRAM",
                                 method.name.text);
    }
  }
}

} // namespace

void noteQuotient(Binder& binder, syntax::BinaryOperator op, Expr left, Expr right, Expr result) {
  using enum syntax::BinaryOperator;
  if (result->type->isReal() || left->type->isReal() || right->type->isReal()) {
    warnIfQuotient(binder, left);
    warnIfQuotient(binder, right);
    return;
  }
  if (!result->type->isInteger()) {
    return;
  }
  if (op == Add || op == Subtract || op == Multiply || op == Divide) {
    copyQuotient(binder, left, result);
    copyQuotient(binder, right, result);
  }
  const auto isExact = [&] {
    return right->isWholeConstant() && right->integer() != 0 &&
           (left->isWholeConstant() ? left->integer() : 1) % right->integer() == 0;
  };
  if (op == Divide && !isExact()) {
    binder.flow.quotients.emplace(result, result->where);
  }
}

void copyQuotient(Binder& binder, Expr original, Expr copy) {
  if (const auto found = binder.flow.quotients.find(original); found != binder.flow.quotients.end()) {
    binder.flow.quotients.emplace(copy, found->second);
  }
}

void followQuotients(Binder& binder, std::string_view function, const std::vector<Expr>& arguments,
                     Expr result) {
  static const NameSet selections{"ABS", "LIMIT", "MAX", "MIN", "MOVE", "MUX", "SEL"};
  if (binder.flow.quotients.empty() || !selections.contains(function) || !result->type->isInteger()) {
    return;
  }
  for (std::size_t index = function == "MUX" ? 1 : 0; index < arguments.size(); ++index) {
    copyQuotient(binder, arguments[index], result);
  }
}

void warnIfQuotient(Binder& binder, Expr value) {
  if (const auto found = binder.flow.quotients.find(value); found != binder.flow.quotients.end()) {
    binder.warn(
        code::integerDivision, found->second,
        "this divides integers, which drops the fraction before the result becomes a real; convert an "
        "operand with TO_REAL(...), or the result if that is meant");
  }
}

bool checkJoinedWires(Binder& binder, Expr left, Expr right, Location where) {
  for (const Expr value : {left, right}) {
    if (value->isError() || widensTo(binder, value, *binder.types.boolean)) {
      continue;
    }
    if (!value->type->isInteger()) {
      binder.error(code::badDrawing, where,
                   "several wires lead into one input, and one carries {}; keep one, or choose with SEL",
                   describe(*value->nominal));
      return false;
    }
    binder.warn(
        code::joinedNumbers, where,
        "several wires carry numbers into one input, so their bits are ORed; keep one, or join them with "
        "a box such as ADD, SEL or OR");
  }
  return true;
}

void warnAboutDeclarations(Context& context) {
  for (const Variable& variable : context.program.variables) {
    warnIfConstantInstance(context, variable);
  }
  for (const syntax::Unit& unit : context.project.units) {
    if (unit.scope.origin == syntax::Origin::Project) {
      warnAboutLifecycleMethods(context, unit);
    }
  }
}

} // namespace stc::sema
