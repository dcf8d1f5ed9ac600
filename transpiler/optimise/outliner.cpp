// A part takes the unit's local variables by reference, apart from those that only it uses. Its result says
// which way out it took, and a parameter says at which label to start:
//
//     entry := 0; JMP call;
//     inner: entry := 1;
//     call: CASE part(entry) OF 1: RETURN; 2: JMP outer; END_CASE;
#include "optimise/outliner.hpp"

#include "ir/jumps.hpp"
#include "optimise/rewrites.hpp"

#include <fmt/core.h>

#include <algorithm>

namespace stc::optimise {
namespace {

const Variable* localIn(Expr node) {
  return node->is(Op::Variable) && node->variable()->storage == Storage::Local ? node->variable() : nullptr;
}

UnitKind kindOfPart(const Program& program, const Unit& whole) {
  if (whole.kind == UnitKind::Initialiser || &whole == program.initialise) {
    return UnitKind::Initialiser;
  }
  return whole.self != nullptr ? UnitKind::Method : UnitKind::Function;
}

/// Whether two statements that leave a part lead to the same place.
bool leadAlike(const Statement& one, const Statement& other) {
  return one.node.index() == other.node.index() &&
         (!one.is<Jump>() || sameName(one.as<Jump>()->label, other.as<Jump>()->label));
}

/// The case of a switch that has this number as its only label.
Switch::Case numbered(Builder& builder, std::size_t number, Statement* only) {
  const Expr label = builder.integer(number, builder.types.dint, only->where);
  return {{{label, label}}, {only}};
}

} // namespace

void Mentions::add(const Statements& statements, std::ptrdiff_t times) {
  const std::function<void(Expr)> count = [&](Expr node) {
    if (const Variable* local = localIn(node)) {
      locals[local] += times;
    }
    if (node->laterLines != nullptr) {
      forEachExpression(node->laterLines, count);
    }
  };
  forEachExpression(statements, count);
  forEachStatement(statements, [&](const Statement& statement) {
    if (const auto* jump = statement.as<Jump>()) {
      jumps[jump->label] += times;
    }
  });
}

/// One part while it is being made. It gets copies, because an expression may stand in several places.
class Outliner::Part {
public:
  Part(Outliner& outliner, const Statements& run, bool isInLoop)
      : outliner_(outliner), outer_(outliner.builder_), unit_(outer_.program.units.emplace_back()),
        inner_(outer_.program, &unit_), where_(run.front()->where), isInLoop_(isInLoop) {
    const Unit& whole = outliner.unit_;
    unit_.kind = kindOfPart(outer_.program, whole);
    unit_.name = whole.name;
    // A fault's line counts from here, so that a new line above leaves the part's code as it is.
    unit_.where = where_.file == nullptr ? whole.where : where_;
    unit_.self = whole.self;
    unit_.scope = whole.scope;
    unit_.isWatchedCopy = whole.isWatchedCopy;
    if (whole.self != nullptr) {
      arguments_.push_back(outer_.make(Op::Self, whole.self, where_));
    }
    mentions_.add(run);
    forEachStatement(run, [&](const Statement& statement) {
      if (const auto* label = statement.as<Label>()) {
        labels_.insert(label->name);
        if (outliner.mentions_.jumps[label->name] > mentions_.jumps[label->name]) {
          entries_.push_back(label->name);
        }
      }
    });
  }

  Statements take(const Statements& run) {
    Statements replacement;
    if (!entries_.empty()) {
      unit_.body = {enter(replacement)};
    }
    unit_.body += copy(run, false);
    unit_.hasEffects = true;
    if (exits_.empty()) {
      replacement.push_back(outer_.evaluate(call()));
      return replacement;
    }
    Switch onward{call()};
    for (Statement* exit : exits_) {
      onward.cases.push_back(numbered(outer_, onward.cases.size() + 1, exit));
    }
    replacement.push_back(outer_.statement(where_, std::move(onward)));
    return replacement;
  }

  Expr take(Expr value) {
    unit_.body = {inner_.statement(where_, Assign{result(value->type), copy(value)})};
    unit_.result->holding = value->type->is(TypeKind::String) ? Holding::Buffer : Holding::Stored;
    unit_.hasEffects = hasEffects(value);
    return call();
  }

private:
  Expr call() {
    findCallees(unit_);
    Type* type = unit_.result == nullptr ? outer_.types.nothing : unit_.result->type;
    return outer_.make(Op::Call, type, where_, arguments_, &unit_);
  }

  Expr result(Type* type) {
    if (unit_.result == nullptr) {
      unit_.result = inner_.temporary(type, "result", where_)->variable();
    }
    return inner_.make(Op::Variable, type, where_, {}, unit_.result);
  }

  /// Gives the unit a label for each of the part's that it jumps to. Returns the part's first statement.
  Statement* enter(Statements& replacement) {
    Type* dint = outer_.types.dint;
    const Expr entry = outer_.temporary(dint, "entry", where_);
    const std::string call = fmt::format("part${}", ++outliner_.labels_);
    replacement.push_back(outer_.assign(entry, outer_.integer(0, dint, where_)));
    Switch start{copy(entry)};
    for (const std::string& label : entries_) {
      const std::size_t number = start.cases.size() + 1;
      replacement += {outer_.statement(where_, Jump{call}), outer_.statement(where_, Label{label}),
                      outer_.assign(entry, outer_.integer(number, dint, where_))};
      start.cases.push_back(numbered(inner_, number, inner_.statement(where_, Jump{label})));
    }
    replacement.push_back(outer_.statement(where_, Label{call}));
    return inner_.statement(where_, std::move(start));
  }

  /// A part's own variable starts afresh with each call, so no later pass may need its value.
  [[nodiscard]] bool canKeep(const Variable& local) const {
    return outliner_.movable_.contains(&local) && !outliner_.jumpsBack_ &&
           (!isInLoop_ || local.isIntermediate) &&
           mentions_.locals.at(&local) == outliner_.mentions_.locals.at(&local);
  }

  Variable* counterpart(Expr local) {
    const Variable& original = *local->variable();
    Variable*& own = counterparts_[&original];
    if (own != nullptr) {
      return own;
    }
    own = &outer_.program.variables.emplace_back(original);
    own->owner = &unit_;
    if (canKeep(original)) {
      unit_.locals.push_back(own);
      outliner_.moved_.insert(&original);
    } else {
      // A borrowed structure is a reference already, and one that cannot be written.
      own->byReference = original.holding != Holding::View || original.type->is(TypeKind::String);
      unit_.parameters.push_back(own);
      arguments_.push_back(outer_.make(Op::Variable, original.type, where_, {}, local->variable()));
    }
    return own;
  }

  Expr copy(Expr original) {
    Expression& node = outer_.program.expressions.emplace_back(*original);
    if (localIn(original) != nullptr) {
      node.detail = counterpart(original);
    } else if (original->is(Op::Sequence)) {
      node.detail = &outer_.program.sequences.emplace_back(copy(original->statements(), false));
    }
    for (Expr& operand : node.operands) {
      operand = copy(operand);
    }
    if (node.laterLines != nullptr) {
      node.laterLines = copy(node.laterLines);
    }
    return &node;
  }

  [[nodiscard]] bool leaves(const Statement& statement, bool isInOwnLoop) const {
    if (const auto* jump = statement.as<Jump>()) {
      return !labels_.contains(jump->label);
    }
    return statement.is<Return>() || (statement.is<Exit, Continue>() && !isInOwnLoop);
  }

  Statements leaveFor(Statement* exit) {
    auto known =
        std::ranges::find_if(exits_, [&](const Statement* other) { return leadAlike(*exit, *other); });
    if (known == exits_.end()) {
      known = exits_.insert(known, exit);
    }
    Type* dint = inner_.types.dint;
    const Expr number = inner_.integer(known - exits_.begin() + 1, dint, exit->where);
    return {inner_.statement(exit->where, Assign{result(dint), number}),
            inner_.statement(exit->where, Return{})};
  }

  Statements copy(const Statements& originals, bool isInOwnLoop) {
    Statements copies;
    for (Statement* original : originals) {
      if (leaves(*original, isInOwnLoop)) {
        copies += leaveFor(original);
        continue;
      }
      copies.push_back(inner_.statement(original->where, original->node));
      forEachPart(
          *copies.back(), [&](Expr& operand, Role /*role*/) { operand = copy(operand); },
          [&](Statements& body) { body = copy(body, isInOwnLoop || original->is<While, Repeat>()); });
    }
    return copies;
  }

  Outliner& outliner_;
  Builder& outer_;
  Unit& unit_;
  Builder inner_;
  Location where_;
  bool isInLoop_;
  Mentions mentions_;
  NameSet labels_;
  /// Its labels that the rest of the unit jumps to.
  std::vector<std::string> entries_;
  /// A statement for each place that it can leave for. Its result counts them from 1.
  Statements exits_;
  std::unordered_map<const Variable*, Variable*> counterparts_;
  std::vector<Expr> arguments_;
};

Outliner::Outliner(Program& program, Unit& unit)
    : builder_(program, &unit), unit_(unit), jumpsBack_(jumpsBack(unit.body)) {
  // A measured length would be out of date as soon as another part wrote the string.
  rewriteExpressions(program, unit.body, [](Expr node, Role /*role*/) {
    const Variable* local = localIn(node);
    return local != nullptr && local->holding == Holding::Measured ? local->measured : node;
  });
  mentions_.add(unit.body);
  for (const Variable* local : unit.locals) {
    if (!local->escapes && local != unit.result && local != unit.enableOut) {
      movable_.insert(local);
    }
  }
  // A pointer to a variable may be followed long after the code that names it.
  forEachExpression(unit.body, [&](Expr node) {
    if (node->is(Op::AddressOf)) {
      forEachExpression(node, [&](Expr inner) { movable_.erase(localIn(inner)); });
    }
  });
}

Statements Outliner::outline(const Statements& run, bool isInLoop) {
  assert(!run.empty());
  Statements replacement = Part(*this, run, isInLoop).take(run);
  mentions_.add(run, -1);
  mentions_.add(replacement);
  return replacement;
}

Expr Outliner::outline(Expr value) {
  const Statements run{builder_.evaluate(value)};
  const Expr call = Part(*this, run, true).take(value);
  mentions_.add(run, -1);
  mentions_.add({builder_.evaluate(call)});
  return call;
}

void Outliner::finish() {
  std::erase_if(unit_.locals, [&](const Variable* local) { return moved_.contains(local); });
  findCallees(unit_);
}

} // namespace stc::optimise
