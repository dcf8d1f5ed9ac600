// Makes typed code.
#pragma once

#include "ir/program.hpp"

namespace stc::ir {

class Builder {
public:
  /// `within` is null where no code will run, as in a constant expression.
  Builder(Program& owner, Unit* within) : program(owner), types(owner.types), frame(within) {}

  Program& program;
  Types& types;
  /// The unit that will run the code, and holds its temporaries.
  Unit* frame;

  /// An operation on constants is folded.
  Expr make(Op op, Type* type, Location where, std::vector<Expr> operands = {},
            Expression::Detail detail = {});
  Expr integer(BigInt value, Type* type, Location where) {
    return make(Op::Constant, type, where, {}, value);
  }
  Expr real(double value, Type* type, Location where);
  Expr boolean(bool value, Location where) { return integer(value ? 1 : 0, types.boolean, where); }
  Expr text(std::u16string units, Type* character, Location where);
  Expr remark(std::string words, Location where);
  /// What a call without a result evaluates to.
  Expr noValue(Location where) { return make(Op::Constant, types.nothing, where); }
  Expr intrinsic(Intrinsic which, Type* type, Location where, std::vector<Expr> arguments);
  /// Divide or Modulo. A divisor that cannot do harm is left unchecked, whatever `onZero` says.
  Expr division(Op op, Type* type, Location where, Expr dividend, Expr divisor, OnZero onZero);
  /// Between times it keeps the time, and so changes the count where their ticks differ.
  Expr cast(Expr value, Type* type);
  /// A time as a LINT that counts ticks of the given length. A fraction of a tick is dropped.
  Expr countIn(Expr time, std::int64_t tick);
  Expr withNominal(Expr value, Type* nominal);
  /// The tap goes on what is left of the value once it has been hoisted.
  Expr withTap(Expr value, syntax::TapNumber tap);
  Expr field(Expr object, Variable* member, Location where);
  /// The part of an object that is of one of its base types.
  Expr upcast(Expr object, const Type* ancestor);
  Expr sequence(Statements statements, Expr result);

  Statement* statement(Location where, Statement::Node node);
  Statement* assign(Expr target, Expr value) { return statement(target->where, Assign{target, value}); }
  Statement* evaluate(Expr call) { return statement(call->where, Evaluate{call}); }
  Statement* when(Expr condition, Statements body, Statements otherwise = {});

  /// A variable that stc makes up.
  Variable* hiddenVariable(std::string name, Type* type, Storage storage, Location where);
  /// A hidden local variable of the unit.
  Expr temporary(Type* type, std::string name, Location where);
  /// A temporary that only holds a value on its way; see Variable::isIntermediate.
  Expr intermediate(Type* type, std::string name, Location where);
  /// Stores a value, unless it is a constant, so that it can be read later and several times.
  Expr stored(Expr value, Statements& statements, std::string name = "held");
  /// Stores the indices and addresses that lead to a place, so that it stays the same place.
  Expr pinned(Expr place, Statements& statements);
};

/// Appends what evaluating an expression does first, and returns what is left of it.
Expr hoisted(Expr expression, Statements& statements);

void operator+=(Statements& statements, const Statements& more);

} // namespace stc::ir
