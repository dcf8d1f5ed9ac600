// A large program has more branches than a processor can predict, and the C++ compiler may not remove one
// that guards a store. So setting, resetting and counting become arithmetic:
//
//     IF a THEN m := TRUE; END_IF;     becomes    m := m OR a;
//     IF a THEN n := n + 1; END_IF;    becomes    n := n + a * 1;
//
// and so does all of a timer or counter that is called from many places. Writing a variable's own value back
// is no change to another task or a client, who see only differences.
#include "ir/storage.hpp"
#include "optimise/rewrites.hpp"

#include <algorithm>
#include <span>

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

Expr inverted(Builder& builder, Expr value) {
  return value->is(Op::Not) ? value->operand() : builder.make(Op::Not, value->type, value->where, {value});
}

/// `condition ? value : old`, for a BOOL.
Expr blended(Builder& builder, Expr condition, Expr value, Expr old) {
  const auto make = [&](Op op, Expr left, Expr right) {
    return builder.make(op, old->type, condition->where, {left, right});
  };
  if (value->is(Op::Constant)) {
    return value->integer() != 0 ? make(Op::Or, old, condition)
                                 : make(Op::And, old, inverted(builder, condition));
  }
  if (condition == old) {
    return make(Op::And, old, value);
  }
  if (condition->is(Op::Not) && condition->operand() == old) {
    return make(Op::Or, old, value);
  }
  return make(Op::Xor, old, make(Op::And, condition, make(Op::Xor, old, value)));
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

/// The variables that a body assigns, if it has only IFs and cheap assignments, and one name for each of
/// them.
std::optional<std::vector<Expr>> flattenableTargets(const Statements& body) {
  bool can = sizeOf(body) <= largestFlattened;
  std::vector<Expr> targets;
  forEachStatement(body, [&](const Statement& statement) {
    const auto* assign = statement.as<Assign>();
    if (assign == nullptr) {
      can = can && statement.is<If>();
      return;
    }
    const Type& type = *assign->target->type;
    can =
        can && isPlainPlace(assign->target) && (type.is(TypeKind::Bool) || type.isInteger() || type.isTime());
    if (std::ranges::none_of(targets, [&](Expr known) { return sameExpression(known, assign->target); })) {
      targets.push_back(assign->target);
    }
  });
  forEachExpression(body, [&](Expr node) {
    const auto isSecondName = [&](Expr target) {
      return !sameExpression(node, target) && mayOverlap(node, target);
    };
    can = can && isCheap(node) &&
          !(isPlace(node) && node->type->isScalar() && std::ranges::any_of(targets, isSecondName));
  });
  return can ? std::optional(targets) : std::nullopt;
}

/// Works out both sides of each IF in temporaries, chooses between their values, and stores each variable
/// once.
class Flattener {
public:
  Flattener(Builder& builder, std::vector<Expr> targets) : builder_(builder), targets_(std::move(targets)) {}

  Statements flatten(const Statements& body) {
    Values values;
    for (const Expr target : targets_) {
      values.push_back(held(target));
    }
    run(body, values);
    for (std::size_t index = 0; index < targets_.size(); ++index) {
      output_.push_back(builder_.assign(targets_[index], values[index]));
    }
    return std::move(output_);
  }

private:
  /// For each target, the constant or temporary with its value at some point of the body.
  using Values = std::vector<Expr>;

  Expr held(Expr value) { return builder_.stored(value, output_); }

  Expr valueOf(Expr expression, const Values& values) {
    return rewriteExpressions(builder_.program, expression, Role::Value, [&](Expr part, Role /*role*/) {
      const std::size_t index = indexOf(part);
      return index < values.size() ? values[index] : part;
    });
  }

  [[nodiscard]] std::size_t indexOf(Expr place) const {
    const auto isPlaceItself = [&](Expr target) { return sameExpression(target, place); };
    return std::ranges::find_if(targets_, isPlaceItself) - targets_.begin();
  }

  void run(const Statements& statements, Values& values) {
    for (const Statement* statement : statements) {
      if (const auto* assign = statement->as<Assign>()) {
        values[indexOf(assign->target)] = held(valueOf(assign->value, values));
      } else {
        runBranches(statement->as<If>()->branches, statement->as<If>()->otherwise, values);
      }
    }
  }

  void runBranches(std::span<const If::Branch> branches, const Statements& otherwise, Values& values) {
    if (branches.empty()) {
      run(otherwise, values);
      return;
    }
    const Expr condition = valueOf(branches.front().condition, values);
    Values taken = values;
    run(branches.front().body, taken);
    runBranches(branches.subspan(1), otherwise, values);
    for (std::size_t index = 0; index < values.size(); ++index) {
      values[index] = chosen(condition, taken[index], values[index]);
    }
  }

  Expr chosen(Expr condition, Expr taken, Expr other) {
    if (taken == other) {
      return other;
    }
    if (other->type->is(TypeKind::Bool)) {
      return held(blended(builder_, condition, taken, other));
    }
    if (condition->is(Op::Not)) {
      return chosen(condition->operand(), other, taken);
    }
    return held(
        builder_.intrinsic(Intrinsic::Pick, other->type, condition->where, {condition, taken, other}));
  }

  Builder& builder_;
  std::vector<Expr> targets_;
  Statements output_;
};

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
  if (std::optional<std::vector<Expr>> targets = flattenableTargets(scope.unit.body)) {
    scope.unit.body = Flattener(scope.builder, std::move(*targets)).flatten(scope.unit.body);
  }
}

} // namespace stc::optimise
