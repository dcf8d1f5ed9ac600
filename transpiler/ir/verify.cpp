#include "ir/verify.hpp"

#include "ir/dump.hpp"
#include "ir/walk.hpp"
#include "ir/writes.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <unordered_set>

namespace stc::ir {
namespace {

/// Whether a value of one type can stand for one of the other without a conversion.
bool isStoredAlike(const Type& one, const Type& other) {
  if (one.is(TypeKind::String) || other.is(TypeKind::String)) {
    return one.kind == other.kind && one.element->size == other.element->size;
  }
  if (one.isAggregate() || other.isAggregate()) {
    return one.kind == other.kind && (one.isOpen || other.isOpen || one.size == other.size);
  }
  return one.size == other.size && one.isReal() == other.isReal();
}

class UnitVerifier {
public:
  UnitVerifier(const Unit& unit, std::vector<std::string>& findings)
      : unit_(unit), findings_(findings), locals_(unit.locals.begin(), unit.locals.end()) {
    locals_.insert(unit.parameters.begin(), unit.parameters.end());
    locals_.insert({unit.result, unit.enableOut});
    forEachStatement(unit.body, [&](const Statement& statement) {
      if (const auto* label = statement.as<Label>()) {
        labels_.insert(label->name);
      }
    });
  }

  void verify(const Statements& statements) {
    for (Statement* statement : statements) {
      where_ = statement->where;
      std::visit([&](const auto& node) { verifyNode(node); }, statement->node);
      const int entered = statement->is<For, While, Repeat>() ? 1 : 0;
      const auto verifyBody = [&](const Statements& body) {
        loops_ += entered;
        verify(body);
        loops_ -= entered;
      };
      forEachPart(
          *statement, [&](Expr operand, Role role) { verify(operand, role); }, verifyBody);
    }
  }

private:
  void require(bool holds, std::string_view rule, Expr culprit = nullptr) {
    if (!holds) {
      findings_.push_back(fmt::format("{}, line {}: {}{}", unit_.name, where_.line, rule,
                                      culprit == nullptr ? "" : ": " + dump(culprit)));
    }
  }

  void requireCondition(Expr condition) {
    require(condition->type->is(TypeKind::Bool), "a condition is a BOOL", condition);
  }

  void verifyNode(const Assign& assign) {
    require(isPlace(assign.target), "an assignment writes a place", assign.target);
    require(isStoredAlike(*assign.target->type, *assign.value->type), "a value has its target's type",
            assign.value);
    require(!hasEffects(assign.value) || isSettled(assign.target, Role::Place),
            "a value with effects is computed before its target", assign.value);
  }
  void verifyNode(const Append& append) {
    require(isPlace(append.target) && append.target->type->is(TypeKind::String), "a string is appended to",
            append.target);
  }
  void verifyNode(const Clear& clear) { require(isPlace(clear.target), "a place is cleared", clear.target); }
  void verifyNode(const Fill& fill) {
    require(fill.first >= 0 && fill.first + fill.values.size() <= fill.array->type->length(),
            "constants fill no more than their array", fill.array);
  }
  void verifyNode(const If& choice) {
    for (const If::Branch& branch : choice.branches) {
      requireCondition(branch.condition);
    }
  }
  void verifyNode(const Switch& choice) {
    std::vector<std::pair<BigInt, BigInt>> ranges;
    for (const Switch::Case& branch : choice.cases) {
      for (const Switch::Range& range : branch.ranges) {
        ranges.emplace_back(range.low->integer(), range.high->integer());
      }
    }
    std::ranges::sort(ranges);
    const auto touch = [](const auto& lower, const auto& higher) { return lower.second >= higher.first; };
    require(std::ranges::adjacent_find(ranges, touch) == ranges.end(), "a switch's ranges are apart");
  }
  void verifyNode(const For& loop) {
    require(isPlace(loop.counter), "a FOR counts in a place", loop.counter);
    require(isSettled(loop.step), "a FOR's step does not change", loop.step);
  }
  void verifyNode(const While& loop) {
    requireCondition(loop.condition);
    require(loop.advance == nullptr || loop.advance->is<Assign>(), "a loop advances by an assignment");
  }
  void verifyNode(const Repeat& loop) { requireCondition(loop.until); }
  void verifyNode(const Exit& /*node*/) { require(loops_ > 0, "EXIT stands in a loop"); }
  void verifyNode(const Continue& /*node*/) { require(loops_ > 0, "CONTINUE stands in a loop"); }
  void verifyNode(const Jump& jump) { require(labels_.contains(jump.label), "a jump has its label"); }
  void verifyNode(const auto& /*withoutRules*/) {}

  /// Whether no callee can change a value, or which place this is.
  static bool isSettled(Expr expression, Role role = Role::Value) {
    if (expression->is(Intrinsic::Tap)) {
      return isSettled(expression->firstArgument());
    }
    if (role == Role::Value) {
      return expression->is(Category::Leaf) || expression->is(Intrinsic::TapSlot) ||
             expression->is(Op::Shown) ||
             (expression->is(Op::Variable) && expression->variable()->isIntermediate);
    }
    if (expression->is(Op::Follow)) {
      return isSettled(expression->address());
    }
    return expression->is(Category::Root) ||
           (isSelection(expression) && isSettled(expression->whole(), Role::Place) &&
            (!expression->is(Op::Element) || isSettled(expression->position())));
  }

  void verifyTypes(Expr node) {
    const Type& type = *node->type;
    require(!node->is(Op::Invalid) && !node->isError(), "no error is left", node);
    if (node->isBinary()) {
      require(isStoredAlike(*node->left()->type, *node->right()->type), "both operands have one type", node);
      require(node->is(Category::Comparison) ? type.is(TypeKind::Bool)
                                             : isStoredAlike(type, *node->left()->type),
              "the result has the operation's type", node);
    }
    if (node->isDivision() && node->onZero() == OnZero::Unchecked && !type.isReal()) {
      const Expr divisor = node->right();
      require(divisor->is(Op::Lookup) || (divisor->isWholeConstant() && divisor->integer() != 0),
              "a divisor that may be 0 is checked", node);
    }
    if (node->is(Op::Cast)) {
      require(type.isScalar() && (type.isReal() || !node->operand()->type->isReal()),
              "a cast is between scalars, and does not round a real to an integer", node);
    }
    if (node->is(Op::Select)) {
      requireCondition(node->condition());
      require(!hasEffects(node->whenTrue()) && !hasEffects(node->whenFalse()),
              "a selection skips nothing that has effects", node);
    }
  }

  void verifyNames(Expr node) {
    if (node->is(Op::Variable)) {
      const Variable* variable = node->variable();
      require(variable->storage != Storage::Field, "a field is selected from an instance", node);
      require(variable->storage != Storage::Local || locals_.contains(variable),
              "a local variable is the unit's own", node);
    }
    require(!node->is(Op::Self) || unit_.self != nullptr, "only a unit with an instance has Self");
    if (node->is(Op::Call)) {
      const Unit& callee = *node->unit();
      const std::size_t needed = callee.parameters.size() + (callee.self != nullptr ? 1 : 0);
      require(node->operands.size() == needed ||
                  (callee.self == nullptr && node->operands.size() == needed + 1),
              "a call passes each parameter", node);
    }
  }

  /// Returns whether the expression has effects.
  bool verify(Expr node, Role role) {
    const int expected = traitsOf(node->op).operands;
    if (expected != OpTraits::anyNumber && static_cast<std::size_t>(expected) != node->operands.size()) {
      require(false, fmt::format("{} has {} operands", traitsOf(node->op).name, expected));
      return false;
    }
    verifyTypes(node);
    verifyNames(node);
    if (node->is(Op::Sequence)) {
      verify(node->statements());
    }
    std::size_t withEffects = 0;
    std::size_t unsettled = 0;
    for (std::size_t index = 0; index < node->operands.size(); ++index) {
      const Role operandRole = roleOf(node, index, role);
      withEffects += verify(node->operands[index], operandRole) ? 1 : 0;
      unsettled += isSettled(node->operands[index], operandRole) ? 0 : 1;
    }
    const bool hasOwnOrder = node->is(Op::AndThen) || node->is(Op::OrElse) || node->is(Op::Select);
    require(hasOwnOrder || withEffects == 0 || unsettled <= 1, "the order of operands does not matter", node);
    return withEffects > 0 || hasOwnEffects(node);
  }

  const Unit& unit_;
  std::vector<std::string>& findings_;
  std::unordered_set<const Variable*> locals_;
  NameSet labels_;
  Location where_;
  int loops_ = 0;
};

} // namespace

std::vector<std::string> verify(const Program& program) {
  std::vector<std::string> findings;
  for (const Unit& unit : program.units) {
    UnitVerifier(unit, findings).verify(unit.body);
  }
  return findings;
}

} // namespace stc::ir
