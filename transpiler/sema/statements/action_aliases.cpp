#include "sema/statements/action_aliases.hpp"

#include "sema/statements/assignments.hpp"
#include "sema/statements/statements.hpp"

#include <algorithm>
#include <numeric>

namespace stc::sema {
namespace {

/// A variable, or the image of a located one, and positions in it.
using StorageKey = std::pair<const Variable*, std::vector<BigInt>>;

/// Two BOOLs with different keys never meet. One without a key could be any other, as an in-out can.
std::optional<StorageKey> keyOf(const StoragePath& path) {
  if (!path.isExact || path.root == StoragePath::Root::Reference) {
    return std::nullopt;
  }
  if (isLocated(path)) {
    return StorageKey{nullptr, {static_cast<BigInt>(path.variable->area), bitsInImage(path).first}};
  }
  // Only the innermost name counts, because `THIS^.valve` and `main.valve` may be one variable.
  StorageKey key{path.variable, {}};
  for (const StoragePath::Step& step : path.steps) {
    if (step.field == nullptr) {
      key.second.push_back(*step.start);
    } else if (step.field->container->isUnion) {
      return std::nullopt;
    } else {
      key = {step.field, {}};
    }
  }
  return key;
}

/// The variables of one chart, sorted so that a large chart need not compare each with every other.
class ActionVariables {
public:
  ActionVariables(Binder& binder, const std::vector<syntax::ExpressionPtr>& variables) {
    for (const syntax::ExpressionPtr& variable : variables) {
      // A property is no place, and has no aliases.
      const Expr place = places_.emplace_back(resolveTarget(binder, *variable).place);
      if (place != nullptr) {
        const std::optional<StorageKey> key = keyOf(pathOf(place));
        (key ? keyed_[*key] : unkeyed_).push_back(places_.size() - 1);
      }
    }
  }

  [[nodiscard]] Expr place(std::size_t number) const { return places_[number]; }

  /// The numbers of those that may be the same storage as a place.
  [[nodiscard]] std::vector<std::size_t> mayBe(Expr wanted) const {
    std::vector<std::size_t> numbers = unkeyed_;
    const std::optional<StorageKey> key = keyOf(pathOf(wanted));
    if (!key) {
      numbers.resize(places_.size());
      std::iota(numbers.begin(), numbers.end(), 0);
    } else if (const auto found = keyed_.find(*key); found != keyed_.end()) {
      numbers.insert(numbers.end(), found->second.begin(), found->second.end());
    }
    std::erase_if(numbers, [&](std::size_t number) {
      return places_[number] == nullptr ||
             !mayOverlap(fromProgramInstance(pathOf(wanted)), fromProgramInstance(pathOf(places_[number])));
    });
    return numbers;
  }

private:
  std::vector<Expr> places_;
  std::map<StorageKey, std::vector<std::size_t>> keyed_;
  std::vector<std::size_t> unkeyed_;
};

/// Where a place starts, counted in bits, since a BOOL may be one bit of a byte.
Expr bitAddress(Binder& binder, Expr place) {
  Type* wide = binder.types.lint;
  const Location where = place->where;
  const auto plus = [&](Expr start, BigInt bits) {
    return binder.make(Op::Add, wide, where, {start, binder.integer(bits, wide, where)});
  };
  if (place->is(Op::Part)) {
    return plus(bitAddress(binder, place->whole()), place->lowestBit());
  }
  if (!isPartial(place)) {
    return binder.make(Op::Multiply, wide, where,
                       {binder.cast(addressOf(binder, place), wide), binder.integer(8, wide, where)});
  }
  const Variable& bit = *place->variable();
  if (place->is(Op::Field)) {
    return plus(bitAddress(binder, place->whole()), BigInt{bit.offset} * 8 + bit.bit);
  }
  Variable* byte = binder.hiddenVariable(bit.name + "$byte", binder.types.byte, Storage::Image, where);
  byte->area = bit.area;
  byte->offset = bit.offset;
  return plus(bitAddress(binder, binder.place(byte, where)), bit.bit);
}

void warnIfIndexVaries(Context& context, Expr place) {
  for (; isSelection(place); place = place->whole()) {
    if (place->is(Op::Element) && place->position()->is(Op::Position) &&
        !place->position()->index()->is(Op::Constant)) {
      context.diagnostics.report(code::varyingAction, place->position()->where,
                                 "if this index changes while the action is active, the element that it "
                                 "chose before stays TRUE; use a constant, or write the array in an ACTION");
    }
  }
}

/// An in-out has only a copy of a bit, so the chart cannot tell that it also names the bit itself.
void warnIfBitIsCopied(Context& context, const std::vector<StoragePath>& actions) {
  for (const auto& [pin, bit] : context.copiedBits) {
    const StoragePath passed = fromProgramInstance(pathOf(bit));
    const auto isPassed = [&](const StoragePath& action) { return surelyOverlap(action, passed); };
    if (passed.root == StoragePath::Root::Variable &&
        std::ranges::find(actions, pin, &StoragePath::variable) != actions.end() &&
        std::ranges::any_of(actions, isPassed)) {
      context.diagnostics.report(
          code::splitAction, bit->where,
          "the SFC of {} has both this bit and its in-out `{}` as actions, and a bit is "
          "passed as a copy, so they undo each other; name only the in-out there",
          pin->container->name, pin->name);
    }
  }
}

Statements expand(Binder& binder, const syntax::ForEachAlias& node, const ActionVariables& variables,
                  Expr own) {
  Statements statements;
  for (const std::size_t number : variables.mayBe(own)) {
    if ((*node.candidates)[number] == node.variable) {
      continue;
    }
    const Expr other = variables.place(number);
    const Expr counter = bindLValue(binder, *node.number);
    Statements body{binder.assign(counter, binder.integer(number, counter->type, own->where))};
    body += bindStatements(binder, node.body);
    if (!sameStorage(own, other)) {
      const Expr isSame = binder.make(Op::Equal, binder.types.boolean, own->where,
                                      {bitAddress(binder, own), bitAddress(binder, other)});
      body = {binder.when(isSame, std::move(body))};
    }
    statements += body;
  }
  return statements;
}

} // namespace

void expandActionAliases(Context& context) {
  if (context.diagnostics.hasErrors()) {
    return;
  }
  std::map<std::pair<const Unit*, const void*>, ActionVariables> charts;
  std::unordered_map<const Type*, std::vector<StoragePath>> actionsOfBlock;
  for (const auto& [unit, node, group] : context.pendingAliases) {
    Binder binder(context, *unit->scope, unit);
    binder.synthetic = true;
    const ActionVariables& variables =
        charts.try_emplace({unit, node->candidates.get()}, binder, *node->candidates).first->second;
    if (const Expr own = resolveTarget(binder, *node->variable).place) {
      group->body = expand(binder, *node, variables, own);
      actionsOfBlock[unit->self].push_back(pathOf(own));
      if (unit->scope->origin == syntax::Origin::Project) {
        warnIfIndexVaries(context, own);
      }
    }
  }
  for (const auto& [block, actions] : actionsOfBlock) {
    warnIfBitIsCopied(context, actions);
  }
}

} // namespace stc::sema
