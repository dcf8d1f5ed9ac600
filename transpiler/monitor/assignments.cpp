#include "monitor/assignments.hpp"

#include "syntax/make.hpp"
#include "syntax/scope.hpp"
#include "text/overloaded.hpp"

#include <algorithm>
#include <functional>
#include <set>
#include <span>
#include <utility>

namespace stc::monitor {
namespace {

bool isMadeUp(std::string_view name) {
  return name.find('$') != std::string_view::npos;
}

/// The variable that a place is a part of.
const syntax::Expression& wholeOf(const syntax::Expression& place) {
  return std::visit(
      Overloaded{[](const syntax::Member& part) { return std::cref(wholeOf(*part.object)); },
                 [](const syntax::PartialAccess& part) { return std::cref(wholeOf(*part.object)); },
                 [](const syntax::Index& part) { return std::cref(wholeOf(*part.array)); },
                 [&](const auto& /*other*/) { return std::cref(place); }},
      place.node);
}

/// Follows one body from top to bottom, and keeps the conditions under which it gets to each statement.
class BodyReader {
public:
  BodyReader(const sema::Model& model, TermTable& terms, std::vector<Assignment>& found, std::string unit)
      : model_(model), terms_(terms), found_(found), unit_(std::move(unit)) {}

  /// Variables that are gone after a call have no value to show, but they still hide a global.
  void hide(const syntax::Unit& unit) {
    using syntax::Section;
    const bool hasInstance = unit.kind == syntax::UnitKind::Program ||
                             unit.kind == syntax::UnitKind::FunctionBlock ||
                             unit.kind == syntax::UnitKind::Class;
    for (const syntax::Variable& variable : unit.variables) {
      if (variable.section == Section::Temp || variable.section == Section::InOut ||
          (!hasInstance && variable.section != Section::External)) {
        locals_.insert(variable.name.text);
      }
      const auto* type = variable.type ? std::get_if<syntax::NamedType>(&variable.type->node) : nullptr;
      if (type != nullptr && isMadeUp(variable.name.text)) {
        namelessBlocks_[variable.name.text] = type->name;
      }
    }
    if (!hasInstance) {
      locals_.insert(unit.name.text);
    }
    for (const auto& chart : unit.charts) {
      for (const syntax::Step& step : chart->steps) {
        for (const syntax::Association& association : step.associations) {
          drivenByCharts_.insert(association.target.get());
        }
      }
    }
  }

  void readBody(const syntax::Body& body, std::string remark, std::vector<TermId> conditions = {}) {
    remark_ = std::move(remark);
    conditions_ = std::move(conditions);
    known_.clear();
    skips_.clear();
    passedLabels_.clear();
    if (const auto* statements = std::get_if<syntax::Statements>(&body)) {
      read(*statements);
    }
  }

  void readAction(const syntax::Unit& unit, const syntax::Action& action) {
    TermId active = terms_.truth(false);
    bool followsSteps = true;
    for (const auto& chart : unit.charts) {
      for (const syntax::Step& step : chart->steps) {
        for (const syntax::Association& association : step.associations) {
          if (sameName(association.action.text, action.name.text)) {
            active = terms_.either(active, flagOf(step.name));
            followsSteps = followsSteps && association.qualifier == syntax::Qualifier::N;
          }
        }
      }
    }
    if (followsSteps && active != terms_.truth(false)) {
      readBody(action.body, "", {active});
    } else {
      readBody(action.body,
               isMadeUp(action.name.text) ? "in an action" : "in the action " + action.name.text);
    }
  }

  /// A chart is lowered to tables, which explain nothing. So its steps and transitions are read as drawn.
  void readChart(const syntax::Chart& chart) {
    readBody({}, "");
    for (const syntax::Transition& transition : chart.transitions) {
      conditions_.clear();
      for (const syntax::Name& step : transition.from) {
        conditions_.push_back(flagOf(step));
      }
      conditions_.push_back(transition.condition ? term(*transition.condition) : terms_.truth(true));
      for (const syntax::Name& step : transition.from) {
        note(transition.where, flagOf(step), terms_.truth(false));
      }
      for (const syntax::Name& step : transition.to) {
        note(transition.where, flagOf(step), terms_.truth(true));
      }
    }
    readAssociations(chart);
  }

private:
  /// A jump, RETURN or EXIT, which passes over the statements up to its label.
  struct Skip {
    std::string label;
    std::vector<TermId> conditions;
  };

  static constexpr std::string_view endOfLoop = "$loop";

  TermId flagOf(const syntax::Name& step) {
    return terms_.add("member", "X", {terms_.add("name", step.text)});
  }

  void readAssociations(const syntax::Chart& chart) {
    using syntax::Qualifier;
    // The steps that hold a variable with N count together, so they share one entry.
    std::map<TermId, std::size_t> entries;
    for (const syntax::Step& step : chart.steps) {
      for (const syntax::Association& association : step.associations) {
        if (!association.target) {
          continue;
        }
        const TermId target = term(*association.target);
        const Qualifier qualifier = association.qualifier;
        if (qualifier != Qualifier::N) {
          const bool isPlain = qualifier == Qualifier::S || qualifier == Qualifier::R;
          remark_ = isPlain ? "" : "when its pulse or time allows";
          conditions_ = {flagOf(step.name)};
          note(association.action.where, target, terms_.truth(qualifier != Qualifier::R));
        } else if (const auto [entry, isNew] = entries.try_emplace(target, found_.size()); isNew) {
          found_.push_back({unit_, "", association.action.where, target, flagOf(step.name)});
        } else {
          found_[entry->second].value = terms_.either(found_[entry->second].value, flagOf(step.name));
        }
      }
    }
  }

  /// The name under which a temporary's or a local variable's last value is known; empty for anything else.
  [[nodiscard]] std::string transientName(const syntax::Expression& expression) const {
    if (const auto* temporary = std::get_if<syntax::Temporary>(&expression.node)) {
      return '$' + temporary->name;
    }
    const auto* name = std::get_if<syntax::Identifier>(&expression.node);
    return name != nullptr && !name->isGlobal && (locals_.contains(name->name) || isMadeUp(name->name))
               ? name->name
               : "";
  }

  TermId term(const syntax::Expression& expression) {
    return terms_.add(expression, [this](const syntax::Expression& part) -> std::optional<TermId> {
      if (const auto* call = std::get_if<syntax::Call>(&part.node)) {
        readOutputs(*call, part.where);
      } else if (const auto* assignment = std::get_if<syntax::InlineAssignment>(&part.node)) {
        const TermId value = term(*assignment->value);
        assign(part.where, *assignment->target, value);
        return value;
      }
      if (const auto* word = std::get_if<syntax::Identifier>(&part.node);
          word != nullptr && counters_.contains(word->name)) {
        return terms_.add("counter", word->name);
      }
      const std::string name = transientName(part);
      if (name.empty()) {
        return std::nullopt;
      }
      const auto value = known_.find(name);
      if (value != known_.end()) {
        return value->second;
      }
      return terms_.add("unknown", name.starts_with("edge$") ? "(the previous scan)"
                                   : isMadeUp(name)          ? "…"
                                                             : name);
    });
  }

  [[nodiscard]] bool isPassedToInOut(const syntax::Expression& argument) const {
    const Location& where = argument.where;
    if (where.file == nullptr || where.range.isEmpty()) {
      return false;
    }
    const auto isWrittenAt = [&](Position position) {
      const sema::Reference* reference = model_.referenceAt(*where.file, position);
      return reference != nullptr && !reference->isPin && reference->role == sema::Reference::Role::Write;
    };
    return isWrittenAt(where.range.start) || isWrittenAt(where.range.end);
  }

  void readOutputs(const syntax::Call& call, Location where) {
    for (const syntax::Argument& argument : call.arguments) {
      if (argument.value && argument.isOutput) {
        const TermId output = terms_.add("member", argument.name.text, {term(*call.callee)});
        assign(argument.value->where, *argument.value, argument.negated ? terms_.negation(output) : output);
      } else if (argument.value && isPassedToInOut(*argument.value)) {
        const std::string callee = syntax::dottedName(*call.callee);
        assign(where, *argument.value, terms_.add("unknown", fmt::format("(what {} leaves in it)", callee)));
      }
    }
  }

  /// A box without an instance of its own name stands for its call, as in `TON(IN := start).Q`.
  void readCall(const syntax::Call& call, Location where) {
    const auto nameless = namelessBlocks_.find(syntax::dottedName(*call.callee));
    std::vector<TermId> parameters;
    std::optional<TermId> enable;
    for (const syntax::Argument& argument : call.arguments) {
      if (argument.value && !argument.isOutput && !argument.name.text.empty()) {
        const TermId value = term(*argument.value);
        if (sameName(argument.name.text, "EN")) {
          enable = value;
        }
        if (nameless == namelessBlocks_.end()) {
          note(argument.name.where, terms_.add("member", argument.name.text, {term(*call.callee)}), value);
        } else {
          parameters.push_back(terms_.add("parameter", argument.name.text, {value}));
        }
      }
    }
    if (nameless != namelessBlocks_.end()) {
      known_[nameless->first] = terms_.add("call", nameless->second, parameters);
      return;
    }
    note(where, term(*call.callee), terms_.add("invocation", ""));
    if (enable) {
      found_.back().conditions.push_back(*enable);
    }
  }

  /// The enclosing conditions, and that no jump over this place has been taken.
  std::vector<TermId> activeConditions() {
    std::vector<TermId> active = conditions_;
    for (const Skip& skip : skips_) {
      TermId taken = terms_.truth(true);
      for (const TermId condition : skip.conditions) {
        if (std::ranges::find(active, condition) == active.end()) {
          taken = terms_.both(taken, condition);
        }
      }
      active.push_back(terms_.negation(taken));
    }
    return active;
  }

  void note(Location where, TermId target, TermId value) {
    found_.push_back({unit_, remark_, where, target, value, activeConditions()});
  }

  void assign(Location where, const syntax::Expression& target, TermId value) {
    const syntax::Expression& whole = wholeOf(target);
    const std::string name = transientName(whole);
    const bool isCertain =
        name.starts_with('$') || (!isMadeUp(name) && conditions_.empty() && skips_.empty());
    if (name.empty()) {
      note(where, term(target), value);
    } else if (isCertain && &whole == &target) {
      known_[name] = value;
    } else {
      known_.erase(name);
    }
  }

  void readAssignment(const syntax::Assignment& assignment, Location where) {
    using Kind = syntax::AssignmentKind;
    if (drivenByCharts_.contains(assignment.target.get())) {
      return;
    }
    const TermId value = term(*assignment.value);
    if (assignment.kind == Kind::Set || assignment.kind == Kind::Reset) {
      conditions_.push_back(value);
      assign(where, *assignment.target, terms_.truth(assignment.kind == Kind::Set));
      conditions_.pop_back();
    } else {
      assign(where, *assignment.target, value);
    }
  }

  /// Reads a branch, and leaves the condition that it was not taken.
  void readBranch(TermId condition, const syntax::Statements& body) {
    conditions_.push_back(condition);
    read(body);
    conditions_.back() = terms_.negation(condition);
  }

  void readIf(const syntax::If& choice) {
    const std::size_t depth = conditions_.size();
    for (const syntax::If::Branch& branch : choice.branches) {
      readBranch(term(*branch.condition), branch.body);
    }
    read(choice.otherwise);
    conditions_.resize(depth);
  }

  void readCase(const syntax::Case& choice) {
    const TermId selector = term(*choice.selector);
    const auto compare = [&](std::string_view op, const syntax::ExpressionPtr& label) {
      return terms_.add(op, "", {selector, term(*label)});
    };
    TermId any = terms_.truth(false);
    for (const syntax::Case::Branch& branch : choice.branches) {
      TermId matches = terms_.truth(false);
      for (const syntax::Range& label : branch.labels) {
        matches = terms_.either(matches,
                                label.high ? terms_.both(compare(">=", label.low), compare("<=", label.high))
                                           : compare("=", label.low));
      }
      readBranch(matches, branch.body);
      conditions_.pop_back();
      any = terms_.either(any, matches);
    }
    readBranch(terms_.negation(any), choice.otherwise);
    conditions_.pop_back();
  }

  /// After the scan, a loop's variables hold what its last pass has left.
  /// `pass` tells whether the loop makes the pass in question.
  void readLoop(const syntax::Statements& body, TermId pass) {
    const std::size_t firstFound = found_.size();
    const unsigned exitsBefore = exitCount_;
    const std::string outerRemark = std::exchange(remark_, "in a loop");
    const std::string outerLoop = std::exchange(loopLabel_, fmt::format("{}{}", endOfLoop, ++loopCount_));
    known_.clear();
    read(body);
    passLabel(loopLabel_);
    loopLabel_ = outerLoop;
    remark_ = outerRemark;
    for (Assignment& inner : std::span(found_).subspan(firstFound)) {
      inner.isInLoop = true;
      inner.conditions.insert(inner.conditions.begin(), exitCount_ == exitsBefore ? pass : unknownPass());
    }
  }

  TermId unknownPass() { return terms_.add("unknown", "(whether the loop gets here)"); }

  /// The page gives a counter the value that leads to the element in question.
  void readFor(const syntax::For& loop) {
    const TermId first = term(*loop.first);
    const TermId limit = term(*loop.limit);
    const auto [counter, isNew] = counters_.insert(syntax::dottedName(*loop.counter));
    const std::string name = *counter;
    readLoop(loop.body,
             loop.step ? unknownPass() : terms_.add("pass", "", {terms_.add("counter", name), first, limit}));
    if (isNew) {
      counters_.erase(name);
    }
  }

  void skipTo(const std::string& label) {
    if (!passedLabels_.contains(label)) {
      skips_.push_back({label, activeConditions()});
    }
  }

  /// Unlike CONTINUE, this may end a loop in an earlier pass.
  void exitTo(const std::string& label) {
    ++exitCount_;
    skipTo(label);
  }

  void passLabel(const std::string& label) {
    std::erase_if(skips_, [&](const Skip& skip) { return sameName(skip.label, label); });
    passedLabels_.insert(label);
    known_.clear();
  }

  void read(const syntax::Statements& statements) {
    for (const syntax::Statement& statement : statements) {
      const std::size_t before = found_.size();
      std::visit(Overloaded{[&](const syntax::Assignment& node) { readAssignment(node, statement.where); },
                            [&](const syntax::CallStatement& node) {
                              if (const auto* call = std::get_if<syntax::Call>(&node.call->node)) {
                                readCall(*call, statement.where);
                                readOutputs(*call, statement.where);
                              }
                            },
                            [&](const syntax::If& node) { readIf(node); },
                            [&](const syntax::Case& node) { readCase(node); },
                            [&](const syntax::For& node) { readFor(node); },
                            [&](const syntax::While& node) { readLoop(node.body, unknownPass()); },
                            [&](const syntax::Repeat& node) { readLoop(node.body, unknownPass()); },
                            [&](const syntax::Exit& /*node*/) { exitTo(loopLabel_); },
                            [&](const syntax::Continue& /*node*/) { skipTo(loopLabel_); },
                            [&](const syntax::Return& /*node*/) { exitTo(""); },
                            [&](const syntax::Jump& node) { exitTo(node.label); },
                            [&](const syntax::Label& node) { passLabel(node.name); },
                            [](const auto& /*other*/) {}},
                 statement.node);
      if (statement.synthetic && std::holds_alternative<syntax::Assignment>(statement.node)) {
        found_.resize(before);
      }
    }
  }

  const sema::Model& model_;
  TermTable& terms_;
  std::vector<Assignment>& found_;
  std::string unit_;
  std::string remark_;
  NameSet locals_;
  NameSet counters_;
  /// The type of each.
  NameMap<std::string> namelessBlocks_;
  /// What readChart explains, so that the lowered chart's own writes of it are left out.
  std::set<const syntax::Expression*> drivenByCharts_;
  NameMap<TermId> known_;
  std::vector<TermId> conditions_;
  std::vector<Skip> skips_;
  NameSet passedLabels_;
  std::string loopLabel_;
  unsigned loopCount_ = 0;
  unsigned exitCount_ = 0;
};

} // namespace

std::vector<Assignment> findAssignments(const syntax::Project& tree, const sema::Model& model,
                                        TermTable& terms) {
  std::vector<Assignment> found;
  for (const syntax::Unit& unit : tree.units) {
    if (unit.scope.isBuiltIn() || syntax::isTestPart(unit.kind)) {
      continue;
    }
    BodyReader reader(model, terms, found, syntax::qualifiedName(unit));
    reader.hide(unit);
    const bool isOnCall = unit.kind == syntax::UnitKind::Function;
    reader.readBody(unit.body, isOnCall               ? "in the function " + unit.name.text
                               : unit.hasPragma("on") ? "in the handler " + unit.name.text
                                                      : "");
    for (const syntax::Action& action : unit.actions) {
      reader.readAction(unit, action);
    }
    for (const auto& chart : unit.charts) {
      reader.readChart(*chart);
    }
    for (const syntax::Unit& method : unit.methods) {
      BodyReader inner = reader;
      inner.hide(method);
      inner.readBody(method.body, "in the method " + method.name.text);
    }
  }
  return found;
}

} // namespace stc::monitor
