// A FOR whose counter nothing else writes counts in a wider local variable. That cannot wrap, and its range
// lets the C++ compiler drop bounds checks. The counter is stored in every pass, so whatever reads it
// under another name, or after a fault, finds it up to date:
//
//     FOR i := 1 TO 9 DO body END_FOR;    becomes    n := 1; WHILE n <= 9 DO i := n; body; n := n + 1;
//     END_WHILE; i := n;
#include "optimise/rewrites.hpp"

#include <algorithm>

namespace stc::optimise {
namespace {

constexpr BigInt longestStep = BigInt{1} << 30U;
constexpr BigInt fewPasses = 1000;

BigInt highest(Expr bound) {
  return bound->is(Op::Constant) ? bound->integer() : storedType(*bound->type).high;
}

BigInt lowest(Expr bound) {
  return bound->is(Op::Constant) ? bound->integer() : storedType(*bound->type).low;
}

bool canCount(Scope& scope, const For& loop) {
  if (isComputed(loop.counter) || !loop.counter->namesVariable() || loop.counter->type->size > 4 ||
      !loop.step->is(Op::Constant) || loop.step->integer() > longestStep ||
      loop.step->integer() < -longestStep || highest(loop.limit) > scope.builder.types.lint->high) {
    return false;
  }
  const Writes writes = scope.writes.of(loop.body);
  const auto isCounter = [&](Expr part) { return part->namesVariable() && mayOverlap(part, loop.counter); };
  return !writes.mayChange(loop.counter) && !writes.mayChangeValueOf(loop.limit) &&
         !containsExpression(loop.limit, isCounter);
}

/// Inner loops have been rewritten already.
bool endsSoon(const For& loop) {
  bool soon = std::max(highest(loop.limit) - lowest(loop.first), highest(loop.first) - lowest(loop.limit)) <=
              fewPasses;
  forEachStatement(loop.body, [&](const Statement& inner) {
    soon = soon && !inner.is<For, Repeat>() && (!inner.is<While>() || inner.as<While>()->cannotHang);
  });
  return soon;
}

void count(Builder& builder, const For& loop, Location where, Statements& output) {
  Types& types = builder.types;
  const bool rises = loop.step->integer() > 0;
  const Type& stored = storedType(*loop.counter->type);
  // The loop also ends where the counter's own type does.
  const BigInt last =
      rises ? std::min(highest(loop.limit), stored.high) : std::max(lowest(loop.limit), stored.low);
  const bool fitsDint = types.dint->holds(stored.high) && types.dint->holds(last + loop.step->integer()) &&
                        types.dint->holds(lowest(loop.limit)) && types.dint->holds(highest(loop.limit));
  Type* wide = fitsDint ? types.dint : types.lint;

  const Expr number = builder.temporary(wide, loop.counter->variable()->name + "Now", where);
  output.push_back(builder.assign(number, builder.cast(loop.first, wide)));
  Expr end = builder.integer(last, wide, where);
  if (!loop.limit->is(Op::Constant)) {
    const Expr limit = builder.cast(loop.limit, wide);
    const bool passesType = rises ? highest(loop.limit) > stored.high : lowest(loop.limit) < stored.low;
    end = passesType
              ? builder.intrinsic(rises ? Intrinsic::Smaller : Intrinsic::Larger, wide, where, {limit, end})
              : limit;
  }

  const Expr current = builder.cast(number, loop.counter->type);
  rewriteExpressions(builder.program, loop.body, [&](Expr part, Role role) {
    return role == Role::Value && sameExpression(part, loop.counter) ? current : part;
  });
  Statements body{builder.statement(where, Assign{loop.counter, current})};
  body += loop.body;
  const Expr goesOn =
      builder.make(rises ? Op::LessEqual : Op::GreaterEqual, types.boolean, where, {number, end});
  const Expr next = builder.make(Op::Add, wide, where, {number, builder.cast(loop.step, wide)});
  output.push_back(
      builder.statement(where, While{goesOn, body, builder.assign(number, next), endsSoon(loop)}));
  output.push_back(builder.statement(where, Assign{loop.counter, current}));
}

} // namespace

void countLoops(Scope& scope) {
  rewriteStatements(scope.unit.body, [&](Statement& statement, Statements& output) {
    const auto* loop = statement.as<For>();
    if (loop != nullptr && canCount(scope, *loop)) {
      count(scope.builder, *loop, statement.where, output);
    } else {
      output.push_back(&statement);
    }
  });
}

} // namespace stc::optimise
