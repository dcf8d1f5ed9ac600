#include "sema/statements/statements.hpp"

#include "sema/declarations/closed_libraries.hpp"
#include "sema/expressions/calls.hpp"
#include "sema/expressions/conversions.hpp"
#include "sema/statements/assignments.hpp"
#include "sema/statements/control.hpp"
#include "sema/statements/tcunit.hpp"
#include "sema/statements/temporaries.hpp"
#include "sema/statements/tests.hpp"

#include <span>

namespace stc::sema {
namespace {

class StatementBinder {
public:
  explicit StatementBinder(Binder& binder) : binder_(binder), flow_(binder.flow) {}

  Statements bindAll(const syntax::Statements& list) {
    Statements statements;
    const bool outerSynthetic = binder_.synthetic;
    bool warned = !flow_.reachable;
    for (const syntax::Statement& statement : list) {
      binder_.synthetic = statement.synthetic;
      const bool isLabel = std::holds_alternative<syntax::Label>(statement.node);
      if (!flow_.reachable && !isLabel && !warned) {
        binder_.warn(code::unreachableCode, statement.where,
                     "this can never run, because the statement before it always leaves");
      }
      warned = !isLabel && !flow_.reachable;
      if (!isLabel && !statement.synthetic) {
        count(Probe::Kind::Line, statement.where, statements);
      }
      bindUnlessClosed(binder_, statement.where, statements, [&] {
        std::visit([&](const auto& node) { bind(node, statement.where, statements); }, statement.node);
      });
    }
    binder_.synthetic = outerSynthetic;
    return statements;
  }

private:
  void count(Probe::Kind kind, Location where, Statements& statements, std::uint32_t decision = 0,
             std::string name = {}) {
    const bool isCharted = kind == Probe::Kind::Step || kind == Probe::Kind::Transition;
    if (binder_.context.options.coverage && binder_.scope->isCovered() && !binder_.privileged &&
        !isTestSuite(binder_.self) && (isCharted || !binder_.synthetic)) {
      std::vector<Probe>& probes = binder_.context.program.probes;
      statements.push_back(binder_.statement(where, Count{probes.size()}));
      probes.push_back({kind, where, decision, std::move(name)});
    }
  }

  /// One branch of an IF or CASE. `leaves` stays true while every branch ends in EXIT, RETURN or the like.
  Statements branch(const syntax::Statements& body, Location where, std::uint32_t decision, bool& leaves) {
    const bool reachable = flow_.reachable;
    Statements statements;
    count(Probe::Kind::Branch, where, statements, decision);
    ++flow_.depth;
    statements += bindAll(body);
    --flow_.depth;
    leaves = leaves && !flow_.reachable;
    flow_.reachable = reachable;
    return statements;
  }

  Statements loopBody(const syntax::Statements& body) {
    const bool reachable = flow_.reachable;
    flow_.nest.push_back(&body);
    ++flow_.loops;
    ++flow_.depth;
    Statements statements = bindAll(body);
    --flow_.depth;
    --flow_.loops;
    flow_.nest.pop_back();
    flow_.reachable = reachable;
    return statements;
  }

  void warnIfNeverTrue(const syntax::Expression& condition, const syntax::Statements& body) {
    const auto* literal = std::get_if<syntax::Literal>(&condition.node);
    if (literal != nullptr && literal->integer == 0 && !body.empty()) {
      binder_.warn(code::unreachableCode, body.front().where,
                   "this can never run, because its condition is FALSE");
    }
  }

  void bind(const syntax::Assignment& node, Location where, Statements& statements) {
    bindAssignment(binder_, node, where, statements);
  }

  void bind(const syntax::CallStatement& node, Location where, Statements& statements) {
    const auto* written = std::get_if<syntax::Call>(&node.call->node);
    if (written == nullptr) {
      const LookupResult meaning = isName(*node.call) ? resolveName(binder_, *node.call, Use::Call)
                                                      : LookupResult{bindLValue(binder_, *node.call)};
      const bool isVariable = meaning.undeclared.empty()
                                  ? meaning.value != nullptr && meaning.method == nullptr
                                  : isVariableName(binder_, meaning.undeclared);
      if (isVariable &&
          (meaning.value == nullptr || !followReference(binder_, meaning.value)->type->is(TypeKind::Block))) {
        if (meaning.value == nullptr || !meaning.value->isError()) {
          binder_.warn(code::noEffect, where,
                       "this statement does nothing; assign to it with `:=`, or remove it");
        }
        return;
      }
    }
    const std::size_t first = statements.size();
    const Expr rest =
        hoisted(bindCall(binder_, written != nullptr ? *written : syntax::Call{node.call}, where, nullptr),
                statements);
    statements.push_back(callStatement(binder_, withDefaultType(binder_, rest)));
    if (node.call->tap != 0) {
      tapBlockCall(std::span(statements).subspan(first), node.call->tap);
    }
  }

  /// The call of a block stands among the statements that pass its parameters, after any in its arguments.
  void tapBlockCall(std::span<Statement*> statements, syntax::TapNumber tap) {
    for (std::size_t index = statements.size(); index-- > 0;) {
      auto* evaluate = statements[index]->as<Evaluate>();
      if (evaluate != nullptr && evaluate->call->is(Op::Call) &&
          evaluate->call->unit()->kind == UnitKind::Body) {
        evaluate->call = binder_.withTap(evaluate->call, tap);
        return;
      }
    }
  }

  void bind(const syntax::If& node, Location where, Statements& statements) {
    If choice;
    const std::uint32_t decision = ++binder_.context.decisions;
    bool leaves = true;
    for (const syntax::If::Branch& written : node.branches) {
      const Expr condition = bindCondition(binder_, *written.condition);
      warnIfNeverTrue(*written.condition, written.body);
      flow_.conditions.push_back(condition);
      choice.branches.push_back({condition, branch(written.body, where, decision, leaves)});
      flow_.conditions.pop_back();
    }
    choice.otherwise = branch(node.otherwise, where, decision, leaves);
    flow_.reachable = !leaves;
    statements.push_back(binder_.statement(where, std::move(choice)));
  }

  void bind(const syntax::Case& node, Location where, Statements& statements) {
    const Expr selector = bindSelector(binder_, *node.selector);
    const std::vector<CaseRange> ranges = caseRanges(binder_, node, selector);
    Switch choice{selector};
    const std::uint32_t decision = ++binder_.context.decisions;
    bool leaves = true;
    flow_.nest.push_back(&node);
    for (const syntax::Case::Branch& written : node.branches) {
      choice.cases.push_back({{}, branch(written.body, where, decision, leaves), written.name});
    }
    choice.otherwise = branch(node.otherwise, where, decision, leaves);
    flow_.nest.pop_back();
    flow_.reachable = !leaves;
    appendCase(binder_, std::move(choice), ranges, where, statements);
  }

  void bind(const syntax::For& node, Location where, Statements& statements) {
    For loop = bindForHeader(binder_, node, where, statements);
    flow_.counters.push_back(loop.counter);
    loop.body += loopBody(node.body);
    flow_.counters.pop_back();
    statements.push_back(binder_.statement(where, std::move(loop)));
  }

  void bind(const syntax::While& node, Location where, Statements& statements) {
    const Expr condition = bindCondition(binder_, *node.condition);
    warnIfNeverTrue(*node.condition, node.body);
    statements.push_back(binder_.statement(
        where, While{.condition = condition, .body = loopBody(node.body), .cannotHang = binder_.synthetic}));
  }

  void bind(const syntax::Repeat& node, Location where, Statements& statements) {
    Statements body = loopBody(node.body);
    statements.push_back(
        binder_.statement(where, Repeat{std::move(body), bindCondition(binder_, *node.until)}));
  }

  void leave(Statement::Node how, Location where, Statements& statements) {
    statements.push_back(binder_.statement(where, std::move(how)));
    flow_.reachable = false;
  }

  bool requireLoop(std::string_view keyword, Location where) {
    if (flow_.loops == 0) {
      binder_.error(code::badStatement, where, "{} stands only in a loop; RETURN leaves the POU", keyword);
    }
    return flow_.loops > 0;
  }

  void bind(const syntax::Exit& /*node*/, Location where, Statements& statements) {
    if (requireLoop("EXIT", where)) {
      leave(Exit{}, where, statements);
    }
  }
  void bind(const syntax::Continue& /*node*/, Location where, Statements& statements) {
    if (requireLoop("CONTINUE", where)) {
      leave(Continue{}, where, statements);
    }
  }
  void bind(const syntax::Return& /*node*/, Location where, Statements& statements) {
    leave(Return{}, where, statements);
  }

  void bind(const syntax::Label& node, Location where, Statements& statements) {
    bindLabel(binder_, node.name, where, statements);
    flow_.reachable = true;
  }

  void bind(const syntax::Jump& node, Location where, Statements& statements) {
    bindJump(binder_, node.label, where, statements);
    flow_.labels[node.label].mentions.push_back(node.where);
    flow_.reachable = false;
  }

  void bind(const syntax::Mock& node, Location where, Statements& statements) {
    bindMock(binder_, node, where, statements);
  }

  void bind(const syntax::Reached& node, Location where, Statements& statements) {
    Statements counting;
    count(node.kind == syntax::Reached::Kind::Step ? Probe::Kind::Step : Probe::Kind::Transition, where,
          counting, 0, node.name);
    if (node.condition && !counting.empty()) {
      counting = {binder_.when(bindCondition(binder_, *node.condition), counting)};
    }
    statements += counting;
  }

  void bind(const syntax::Comment& node, Location where, Statements& statements) {
    statements.push_back(binder_.statement(where, Comment{node.text}));
  }

  void bind(const syntax::ForEachAlias& node, Location where, Statements& statements) {
    statements.push_back(binder_.statement(where, Group{}));
    binder_.context.pendingAliases.push_back({binder_.unit, &node, statements.back()->as<Group>()});
  }

  Binder& binder_;
  Flow& flow_;
};

} // namespace

Statements bindStatements(Binder& binder, const syntax::Statements& statements) {
  return StatementBinder(binder).bindAll(statements);
}

void bindBody(Binder& binder, const syntax::Body& body) {
  assert(std::holds_alternative<syntax::Statements>(body) && "lowering has rewritten every other language");
  binder.unit->body += bindStatements(binder, std::get<syntax::Statements>(body));
  checkJumps(binder);
}

} // namespace stc::sema
