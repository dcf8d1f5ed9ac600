#include "ir/builder.hpp"

#include "ir/fold.hpp"

namespace stc::ir {

Expr Builder::make(Op op, Type* type, Location where, std::vector<Expr> operands, Expression::Detail detail) {
  Expression expression{op, type, type, where, std::move(operands), detail};
  fold(expression);
  return &program.expressions.emplace_back(std::move(expression));
}

Expr Builder::real(double value, Type* type, Location where) {
  return make(Op::Constant, type, where, {}, roundedTo(value, *type));
}

Expr Builder::text(std::u16string units, Type* character, Location where) {
  const std::u16string& kept = program.texts.emplace_back(std::move(units));
  return make(Op::Constant, types.string(character, std::max<BigInt>(kept.size(), 1)), where, {}, &kept);
}

Expr Builder::remark(std::string words, Location where) {
  const std::string& kept = program.remarks.emplace_back(std::move(words));
  return make(Op::Remark, types.nothing, where, {}, &kept);
}

Expr Builder::intrinsic(Intrinsic which, Type* type, Location where, std::vector<Expr> arguments) {
  return make(Op::Intrinsic, type, where, std::move(arguments), which);
}

Expr Builder::division(Op op, Type* type, Location where, Expr dividend, Expr divisor, OnZero onZero) {
  bool isHarmless = type->isReal() && onZero != OnZero::Log;
  if (divisor->isWholeConstant()) {
    // The most negative value divided by -1 traps in the processor, and must wrap.
    isHarmless = divisor->integer() != 0 && divisor->integer() != -1;
  } else if (divisor->is(Op::Constant)) {
    isHarmless = isHarmless || divisor->real() != 0;
  }
  return make(op, type, where, {dividend, divisor}, isHarmless ? OnZero::Unchecked : onZero);
}

Expr Builder::countIn(Expr time, std::int64_t tick) {
  const std::int64_t own = time->type->tick;
  const Expr count = cast(time, types.lint);
  if (own == tick) {
    return count;
  }
  const Expr ratio = integer(own > tick ? own / tick : tick / own, types.lint, time->where);
  return make(own > tick ? Op::Multiply : Op::Divide, types.lint, time->where, {count, ratio});
}

Expr Builder::cast(Expr value, Type* type) {
  if (value->type->isTime() && type->isTime() && value->type->tick != type->tick) {
    value = countIn(value, type->tick);
  }
  return value->type == type ? withNominal(value, type) : make(Op::Cast, type, value->where, {value});
}

Expr Builder::withNominal(Expr value, Type* nominal) {
  if (value->nominal == nominal) {
    return value;
  }
  Expression& copy = program.expressions.emplace_back(*value);
  copy.nominal = nominal;
  return &copy;
}

Expr Builder::withTap(Expr value, syntax::TapNumber tap) {
  if (tap == 0) {
    return value;
  }
  Expression& copy = program.expressions.emplace_back(*value);
  if (value->is(Op::Sequence)) {
    copy.operands.front() = withTap(value->result(), tap);
  } else {
    copy.tap = tap;
  }
  return &copy;
}

Expr Builder::field(Expr object, Variable* member, Location where) {
  return make(Op::Field, member->type, where, {upcast(object, member->container)}, member);
}

Expr Builder::upcast(Expr object, const Type* ancestor) {
  while (object->type != ancestor && object->type->base != nullptr) {
    object = make(Op::Base, object->type->base, object->where, {object});
  }
  return object;
}

Expr Builder::sequence(Statements statements, Expr result) {
  if (statements.empty()) {
    return result;
  }
  Statements& kept = program.sequences.emplace_back(std::move(statements));
  return withNominal(make(Op::Sequence, result->type, result->where, {result}, &kept), result->nominal);
}

Statement* Builder::statement(Location where, Statement::Node node) {
  return &program.statements.emplace_back(Statement{where, std::move(node)});
}

Statement* Builder::when(Expr condition, Statements body, Statements otherwise) {
  return statement(condition->where, If{{{condition, std::move(body)}}, std::move(otherwise)});
}

Variable* Builder::hiddenVariable(std::string name, Type* type, Storage storage, Location where) {
  Variable& variable = program.variables.emplace_back(Variable{std::move(name), where, type, storage});
  variable.hidden = true;
  variable.order = program.variables.size();
  return &variable;
}

Expr Builder::temporary(Type* type, std::string name, Location where) {
  Variable* variable = hiddenVariable(std::move(name), type, Storage::Local, where);
  variable->isWritten = true;
  if (frame != nullptr) {
    variable->owner = frame;
    frame->locals.push_back(variable);
  }
  return make(Op::Variable, type, where, {}, variable);
}

Expr Builder::intermediate(Type* type, std::string name, Location where) {
  const Expr place = temporary(type, std::move(name), where);
  place->variable()->isIntermediate = true;
  return place;
}

Expr Builder::stored(Expr value, Statements& statements, std::string name) {
  if (value->is(Op::Constant) || value->isError()) {
    return value;
  }
  const Expr held = intermediate(value->type, std::move(name), value->where);
  statements.push_back(assign(held, value));
  return withNominal(held, value->nominal);
}

Expr Builder::pinned(Expr place, Statements& statements) {
  if (!isComputed(place)) {
    return place;
  }
  if (place->is(Op::Sequence)) {
    return pinned(hoisted(place, statements), statements);
  }
  if (!isSelection(place) && !place->is(Op::Follow)) {
    return stored(place, statements);
  }
  Expression copy = *place;
  if (place->is(Op::Follow)) {
    copy.operands = {stored(place->address(), statements, "address")};
  } else if (place->is(Op::Element)) {
    copy.operands = {pinned(place->whole(), statements), stored(place->position(), statements, "position")};
  } else {
    copy.operands = {pinned(place->whole(), statements)};
  }
  return &program.expressions.emplace_back(std::move(copy));
}

Expr hoisted(Expr expression, Statements& statements) {
  for (; expression->is(Op::Sequence); expression = expression->result()) {
    statements += expression->statements();
  }
  return expression;
}

void operator+=(Statements& statements, const Statements& more) {
  statements.insert(statements.end(), more.begin(), more.end());
}

} // namespace stc::ir
