// A large program has more branches than a processor can predict, and the C++ compiler may not remove one
// that guards a store. So setting, resetting and counting become arithmetic:
//
//     IF a THEN m := TRUE; END_IF;     becomes    m := m OR a;
//     IF a THEN n := n + 1; END_IF;    becomes    n := n + a * 1;
//
// and so does all of a timer or counter that is called from many places. Writing a variable's own value back
// is no change to another task or a client, who see only differences.
#include "optimise/rewrites.hpp"

#include <algorithm>

namespace stc::optimise {
namespace {

constexpr std::size_t largestUnconditional = 10;
constexpr std::size_t largestFlattened = 70;

/// Whether a place is always there, and holds only values of its own type.
bool isPlainPlace(Expr place) {
  if (isComputed(place)) {
    return false;
  }
  for (Expr part = place; isSelection(part); part = part->whole()) {
    if (part->whole()->type->isUnion || part->is(Op::Overlay)) {
      return false;
    }
  }
  const Expr root = rootOf(place);
  if (!root->is(Op::Variable)) {
    return true;
  }
  const Variable& variable = *root->variable();
  return !variable.byReference && (variable.storage != Storage::Image || variable.bit >= 0);
}

/// Whether a node is quick to compute, and harmless when it was not asked for.
bool isCheap(Expr node) {
  const bool isSimple =
      node->is(Op::Constant) || node->is(Category::Unary) || (node->isBinary() && !checksSomething(node)) ||
      (isPlace(node) && !isComputed(node)) || node->is(Intrinsic::ScanTime) || node->is(Intrinsic::Smaller);
  return isSimple && !node->type->is(TypeKind::String);
}

/// `condition ? value : old`, for a BOOL, an integer or a time.
Expr blended(Builder& builder, Expr condition, Expr value, Expr old) {
  Type* type = old->type;
  const bool isBool = type->is(TypeKind::Bool);
  Type* bits = isBool ? builder.types.boolean : builder.types.lint;
  const auto make = [&](Op op, std::vector<Expr> operands) {
    return builder.make(op, bits, condition->where, std::move(operands));
  };
  if (isBool && value->is(Op::Constant)) {
    return value->integer() != 0 ? make(Op::Or, {old, condition})
                                 : make(Op::And, {old, make(Op::Not, {condition})});
  }
  const Expr mask = isBool ? condition : make(Op::Negate, {builder.cast(condition, bits)});
  const Expr before = builder.cast(old, bits);
  if (value->is(Op::Constant) && value->integer() == 0) {
    return builder.cast(make(Op::And, {before, make(Op::Not, {mask})}), type);
  }
  const Expr difference = make(Op::Xor, {before, builder.cast(value, bits)});
  return builder.cast(make(Op::Xor, {before, make(Op::And, {mask, difference})}), type);
}

/// Null unless the assignment adds a constant to its target.
Expr counted(Builder& builder, const Assign& assign, Expr condition) {
  const Expr sum = assign.value;
  if (!sum->is(Op::Add) || !sum->type->isInteger() || !sum->right()->isWholeConstant() ||
      !sameExpression(sum->left(), assign.target)) {
    return nullptr;
  }
  const Expr step =
      builder.make(Op::Multiply, sum->type, sum->where, {builder.cast(condition, sum->type), sum->right()});
  return builder.make(Op::Add, sum->type, sum->where, {sum->left(), step});
}

/// The one short assignment that an IF guards, or null.
const Assign* guardedBy(const If& choice) {
  if (choice.branches.size() != 1 || !choice.otherwise.empty()) {
    return nullptr;
  }
  const Statements& body = choice.branches.front().body;
  if (body.size() != 1 || !body.front()->is<Assign>()) {
    return nullptr;
  }
  const Assign* assign = body.front()->as<Assign>();
  std::size_t size = 0;
  const auto isCostly = [&](Expr part) { return !isCheap(part) || ++size > largestUnconditional; };
  return isPlainPlace(assign->target) && !containsExpression(assign->value, isCostly) ? assign : nullptr;
}

bool canBeFlattened(const Statements& body) {
  bool can = sizeOf(body) <= largestFlattened;
  forEachExpression(body, [&](Expr node) { can = can && isCheap(node); });
  forEachStatement(body, [&](const Statement& statement) {
    const auto* assign = statement.as<Assign>();
    const Type* type = assign == nullptr ? nullptr : assign->target->type;
    const bool canBlend = type != nullptr && isPlainPlace(assign->target) &&
                          (type->is(TypeKind::Bool) || type->isInteger() || type->isTime());
    can = can && (canBlend || statement.is<If>());
  });
  return can;
}

/// Appends statements that have an effect only if `guard` holds.
void flatten(Builder& builder, const Statements& statements, Expr guard, Statements& output) {
  for (const Statement* statement : statements) {
    const Location where = statement->where;
    if (const auto* assign = statement->as<Assign>()) {
      const Expr value =
          guard->is(Op::Constant) ? assign->value : blended(builder, guard, assign->value, assign->target);
      output.push_back(builder.statement(where, Assign{assign->target, value}));
      continue;
    }
    const auto both = [&](Expr one, Expr other) {
      const Expr value =
          one->is(Op::Constant) ? other : builder.make(Op::And, builder.types.boolean, where, {one, other});
      const Expr held = builder.temporary(builder.types.boolean, "taken", where);
      output.push_back(builder.assign(held, value));
      return held;
    };
    // Every condition is tested before any branch changes what it reads.
    const If& choice = *statement->as<If>();
    std::vector<Expr> taken;
    Expr rest = guard;
    for (const If::Branch& branch : choice.branches) {
      taken.push_back(both(rest, branch.condition));
      if (&branch != &choice.branches.back() || !choice.otherwise.empty()) {
        rest = both(rest, builder.make(Op::Not, builder.types.boolean, where, {taken.back()}));
      }
    }
    for (std::size_t index = 0; index < taken.size(); ++index) {
      flatten(builder, choice.branches[index].body, taken[index], output);
    }
    flatten(builder, choice.otherwise, rest, output);
  }
}

} // namespace

void latchWithoutBranches(Scope& scope) {
  forEachStatement(scope.unit.body, [&](Statement& statement) {
    const auto* choice = statement.as<If>();
    const Assign* assign = choice == nullptr ? nullptr : guardedBy(*choice);
    if (assign == nullptr) {
      return;
    }
    const Expr condition = choice->branches.front().condition;
    if (containsExpression(condition,
                           [](Expr part) { return part->is(Op::Sequence) || hasOwnEffects(part); })) {
      return;
    }
    const Expr value = assign->target->type->is(TypeKind::Bool)
                           ? blended(scope.builder, condition, assign->value, assign->target)
                           : counted(scope.builder, *assign, condition);
    if (value != nullptr) {
      statement.node = Assign{assign->target, value};
    }
  });
}

void flattenBranches(Scope& scope) {
  Unit& unit = scope.unit;
  if (canBeFlattened(unit.body)) {
    Statements flat;
    flatten(scope.builder, unit.body, scope.builder.boolean(true, unit.where), flat);
    unit.body = std::move(flat);
  }
}

} // namespace stc::optimise
