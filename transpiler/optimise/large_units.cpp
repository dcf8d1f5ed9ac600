// The C++ compiler's time and memory grow faster than a function does, and one function takes one core. So a
// large unit is cut into parts: a long list into runs of statements, a long CASE or IF into groups of
// branches, and a long expression into operands. It works from the inside out, and each function below
// returns the size of what is left.
#include "ir/partition.hpp"
#include "optimise/optimise.hpp"
#include "optimise/outliner.hpp"
#include "optimise/rewrites.hpp"

#include <algorithm>

namespace stc::optimise {
namespace {

/// A table of constants costs the C++ compiler little, however long it is.
constexpr std::size_t fillSize = 4;

Weighed weigh(const Statements& statements, Expr condition = nullptr) {
  Weighed weighed;
  const auto add = [&](Expr node) {
    ++weighed.size;
    if (node->namesVariable()) {
      weighed.hash = stableHash(node->variable()->name, weighed.hash);
    } else if (node->isWholeConstant()) {
      weighed.hash = stableHash(toString(node->integer()), weighed.hash);
    }
  };
  if (condition != nullptr) {
    forEachExpression(condition, add);
  }
  forEachExpression(statements, add);
  forEachStatement(statements, [&](const Statement& statement) {
    weighed.size += 1;
    if (const auto* fill = statement.as<Fill>(); fill != nullptr && fill->values.size() > fillSize) {
      weighed.size -= fill->values.size() - fillSize;
    }
  });
  // Jumps and labels have no hash of their own, and must not draw all the cuts.
  weighed.hash = ~weighed.hash;
  return weighed;
}

/// The labels of some cases, with neighbours joined.
std::vector<Switch::Range> rangesOf(const std::vector<Switch::Case>& cases) {
  std::vector<Switch::Range> all;
  for (const Switch::Case& branch : cases) {
    all.insert(all.end(), branch.ranges.begin(), branch.ranges.end());
  }
  std::ranges::sort(all, {}, [](const Switch::Range& range) { return range.low->integer(); });
  std::vector<Switch::Range> joined;
  for (const Switch::Range& range : all) {
    if (!joined.empty() && joined.back().high->integer() + 1 == range.low->integer()) {
      joined.back().high = range.high;
    } else {
      joined.push_back(range);
    }
  }
  return joined;
}

class UnitCutter {
public:
  UnitCutter(Program& program, Unit& unit, std::size_t partSize)
      : builder_(program, &unit), outliner_(program, unit), partSize_(partSize) {}

  void run() {
    cut(builder_.frame->body);
    outliner_.finish();
  }

private:
  [[nodiscard]] bool isTooLarge(std::size_t size) const { return size > 2 * partSize_; }

  /// A short run is not worth a call.
  Statements outlined(const Statements& run, std::size_t size) {
    return size > partSize_ / 8 && !run.empty() ? outliner_.outline(run, loops_ > 0) : run;
  }

  /// Operands that nest deeply cost the C++ compiler more than as many statements.
  [[nodiscard]] std::size_t largestOperand() const { return partSize_ / 3; }

  /// Of a long concatenation: parts join runs of its strings, unless their results could crowd the stack.
  void joinInParts(std::vector<Expr>& strings) {
    std::vector<Weighed> items;
    BigInt capacity = 0;
    for (const Expr string : strings) {
      items.push_back(weigh({}, string));
      capacity += string->type->high;
    }
    const std::vector<Piece> pieces = partition(items, largestOperand());
    if (pieces.size() <= 2 || capacity > maxStringCapacity) {
      return;
    }
    std::vector<Expr> joined;
    for (const Piece& piece : pieces) {
      const std::vector<Expr> run = piece.of(strings);
      BigInt length = 0;
      for (const Expr string : run) {
        length += string->type->high;
      }
      const Expr first = run.front();
      Type* type = builder_.types.string(first->type->element, length);
      joined.push_back(run.size() == 1 ? first
                                       : outliner_.outline(
                                             builder_.intrinsic(Intrinsic::Concat, type, first->where, run)));
    }
    strings = std::move(joined);
  }

  std::size_t cut(Expr& expression, Role role) {
    std::size_t size = 1;
    if (expression->is(Op::Sequence) && hasOwnEffects(expression)) {
      size += cut(expression->statements());
    } else if (expression->is(Op::Sequence)) {
      // It only holds values. A call of a part would count as an effect.
      for (Statement* statement : expression->statements()) {
        size += cut(*statement);
      }
    }
    std::vector<Expr> operands = expression->operands;
    for (std::size_t index = 0; index < operands.size(); ++index) {
      size += cut(operands[index], roleOf(expression, index, role));
    }
    if (expression->is(Intrinsic::Concat)) {
      joinInParts(operands);
    }
    if (operands != expression->operands) {
      Expression& copy = builder_.program.expressions.emplace_back(*expression);
      copy.operands = std::move(operands);
      expression = &copy;
    }
    const Type& type = *expression->type;
    if (size <= largestOperand() || role == Role::Place || !type.isScalar() || type.is(TypeKind::Void)) {
      return size;
    }
    expression = outliner_.outline(expression);
    return 1 + expression->operands.size();
  }

  std::size_t cut(Statement& statement) {
    if (statement.is<Fill>()) {
      return fillSize;
    }
    std::size_t size = 1;
    const std::size_t entered = statement.is<While, Repeat>() ? 1 : 0;
    loops_ += entered;
    forEachPart(
        statement, [&](Expr& operand, Role role) { size += cut(operand, role); },
        [&](Statements& body) { size += cut(body); });
    loops_ -= entered;
    if (!isTooLarge(size)) {
      return size;
    }
    if (auto* append = statement.as<Append>()) {
      joinInParts(append->parts);
    } else if (auto* choice = statement.as<If>()) {
      cutBranches(*choice);
    } else if (auto* cases = statement.as<Switch>()) {
      statement.node = Group{cutCases(*cases, statement.where)};
    }
    return weigh({&statement}).size;
  }

  std::size_t cut(Statements& statements) {
    std::size_t size = 0;
    for (Statement* statement : statements) {
      size += cut(*statement);
    }
    if (!isTooLarge(size) || statements.size() == 1) {
      return size;
    }
    std::vector<Weighed> items;
    for (Statement* statement : statements) {
      items.push_back(weigh({statement}));
    }
    Statements left;
    for (const Piece& piece : partition(items, partSize_)) {
      left += outlined(piece.of(statements), piece.size);
    }
    statements = std::move(left);
    return weigh(statements).size;
  }

  /// Each group of branches calls the next as its ELSE.
  void cutBranches(If& choice) {
    std::vector<Weighed> items;
    for (const If::Branch& branch : choice.branches) {
      items.push_back(weigh(branch.body, branch.condition));
    }
    std::vector<Piece> pieces = partition(items, partSize_);
    choice.otherwise = outlined(choice.otherwise, weigh(choice.otherwise).size);
    for (; pieces.size() > 1; pieces.pop_back()) {
      const If rest{pieces.back().of(choice.branches), choice.otherwise};
      choice.otherwise =
          outlined({builder_.statement(rest.branches.front().condition->where, rest)}, pieces.back().size);
      choice.branches.resize(pieces.back().first);
    }
  }

  /// The switch chooses a group, and the group's part chooses the case.
  Statements cutCases(const Switch& choice, Location where) {
    std::vector<Weighed> items;
    for (const Switch::Case& branch : choice.cases) {
      items.push_back(weigh(branch.body, branch.ranges.front().low));
    }
    const Expr selector = builder_.temporary(choice.selector->type, "selector", where);
    Switch groups{selector, {}, outlined(choice.otherwise, weigh(choice.otherwise).size)};
    for (const Piece& piece : partition(items, partSize_)) {
      const std::vector<Switch::Case> cases = piece.of(choice.cases);
      Statements body = cases.front().body;
      if (cases.size() > 1) {
        body = {builder_.statement(body.empty() ? where : body.front()->where, Switch{selector, cases})};
      }
      groups.cases.push_back({rangesOf(cases), outlined(body, piece.size)});
    }
    return {builder_.statement(where, Assign{selector, choice.selector}),
            builder_.statement(where, std::move(groups))};
  }

  Builder builder_;
  Outliner outliner_;
  std::size_t partSize_;
  std::size_t loops_ = 0;
};

} // namespace

void cutLargeUnits(Program& program, std::size_t partSize) {
  for (Unit* unit : program.allUnits()) {
    if (sizeOf(unit->body) > 2 * partSize) {
      UnitCutter(program, *unit, partSize).run();
    }
  }
}

} // namespace stc::optimise
