// The generated code is a row of guarded stretches, `IF NOT (guard) THEN _GJ label; END_IF; ... _GL label;`.
// Each guard tells what its stretch is:
//
//     GT1, after GT1 := GS1.X       the condition of a transition that leaves GS1
//     GS1.X AND NOT (..) AND (..)   what GS1 does as it is left
//     GS2.X = FALSE AND (..)        what GS2 does as it is entered
//     GT1 OR GT4                    `GS2.X := TRUE`: these transitions lead to GS2
//     GS2.X                         what GS2 does in every scan
//
// GT0 is no transition of the user's. It leads to the initial steps.
#include "import/isagraf/recovered_chart.hpp"

#include "import/fields.hpp"
#include "import/isagraf/rewrite.hpp"
#include "syntax/make.hpp"
#include "text/join.hpp"
#include "text/line_index.hpp"

#include <algorithm>
#include <map>
#include <span>

namespace stc::importing::isagraf {

using namespace syntax;

namespace {

/// The number in a name such as `GS12.X` or `GT3`.
std::optional<std::uint32_t> numberBetween(std::string_view prefix, const Expression& expression,
                                           std::string_view suffix = "") {
  const std::string name = upper(dottedName(expression));
  if (!name.starts_with(prefix) || !name.ends_with(suffix) || name.size() <= prefix.size() + suffix.size()) {
    return std::nullopt;
  }
  return numberIn(std::string_view(name).substr(prefix.size(), name.size() - prefix.size() - suffix.size()));
}

std::optional<bool> truthOf(const Expression& expression) {
  const auto* literal = std::get_if<Literal>(&expression.node);
  return literal != nullptr && literal->kind == LiteralKind::Bool ? std::optional(literal->integer != 0)
                                                                  : std::nullopt;
}

/// The operands of a chain such as `a AND b AND c`.
std::vector<const Expression*> termsOf(const Expression& chain, BinaryOperator op) {
  std::vector<const Expression*> terms;
  for (std::vector<const Expression*> open{&chain}; !open.empty();) {
    const Expression* term = open.back();
    open.pop_back();
    if (const auto* binary = std::get_if<Binary>(&term->node); binary != nullptr && binary->op == op) {
      open.insert(open.end(), {binary->right.get(), binary->left.get()});
    } else {
      terms.push_back(term);
    }
  }
  return terms;
}

/// What `NOT x` or `NOT(x)` negates, or null.
const Expression* negatedIn(const Expression& expression) {
  if (const auto* unary = std::get_if<Unary>(&expression.node)) {
    return unary->op == UnaryOperator::Not ? unary->operand.get() : nullptr;
  }
  const auto call = namedCall(expression);
  const bool isNot = call && sameName(call->name, "NOT") && call->call->arguments.size() == 1;
  return isNot ? call->call->arguments.front().value.get() : nullptr;
}

/// The step in `GSn.X`, `GSn.X = TRUE` or `GSn.X = FALSE`, and whether it is tested for being active.
std::optional<std::pair<std::uint32_t, bool>> stepTestIn(const Expression& term) {
  const auto* comparison = std::get_if<Binary>(&term.node);
  const bool isCompared = comparison != nullptr && comparison->op == BinaryOperator::Equal;
  const auto step = numberBetween("GS", isCompared ? *comparison->left : term, ".X");
  const std::optional<bool> isActive = isCompared ? truthOf(*comparison->right) : true;
  return step && isActive ? std::optional(std::pair(*step, *isActive)) : std::nullopt;
}

/// What the generator adds to a step's own code: its timer, and the flag of the first scan.
bool isHousekeeping(const Statement& statement) {
  if (const auto* assignment = std::get_if<Assignment>(&statement.node)) {
    return numberBetween("GS", *assignment->target, ".T") ||
           sameName(dottedName(*assignment->target), "SFC_EVOL");
  }
  const auto* called = std::get_if<CallStatement>(&statement.node);
  const auto call = called != nullptr ? namedCall(*called->call) : std::nullopt;
  if (call && (sameName(call->name, "TSTART") || sameName(call->name, "TSTOP"))) {
    return !call->soleArgumentName().empty() && numberBetween("GS", *call->call->arguments[0].value, ".T");
  }
  return std::holds_alternative<Label>(statement.node);
}

/// The variable of `x := value`, or nothing.
std::string variableSetTo(bool value, const Statement& statement) {
  const auto* assignment = std::get_if<Assignment>(&statement.node);
  return assignment != nullptr && truthOf(*assignment->value) == value ? dottedName(*assignment->target) : "";
}

class ChartRecovery {
public:
  ChartRecovery(Statements& body, Taps& taps)
      : body_(body), taps_(taps), text_(body.front().where.file->text()) {
    for (std::size_t index = 0; index < body.size(); ++index) {
      if (const auto* label = std::get_if<Label>(&body[index].node)) {
        labels_.emplace(label->name, index);
      }
    }
  }

  std::optional<Chart> run() {
    for (std::size_t index = 0; index < body_.size(); ++index) {
      const auto* assignment = std::get_if<Assignment>(&body_[index].node);
      if (const auto number =
              assignment != nullptr ? numberBetween("GT", *assignment->target) : std::nullopt) {
        index = readTransition(*number, index);
      } else if (const auto stretch = stretchAt(index); stretch && !links_.empty()) {
        // What comes before the transitions starts, freezes and kills the chart.
        index = readStretch(*stretch) ? stretch->end : index;
      }
    }
    if (steps_.empty()) {
      return std::nullopt;
    }
    Chart chart = assemble();
    addCounters();
    return chart;
  }

private:
  /// The statements from `first` up to the label at `end` run only if the guard holds.
  struct Stretch {
    const Expression* guard;
    std::size_t first;
    std::size_t end;
  };

  struct StepCode {
    Location where;
    bool initial = false;
    std::string comment;
    std::vector<const Statement*> onEntry;
    std::vector<const Statement*> whileActive;
    std::vector<const Statement*> onExit;
  };

  static std::string stepName(std::uint32_t number) { return fmt::format("GS{}", number); }

  Name mention(std::uint32_t step, Location where) {
    steps_.try_emplace(step, StepCode{where});
    return {stepName(step), where};
  }

  [[nodiscard]] std::optional<Stretch> stretchAt(std::size_t index) const {
    const auto* choice = index < body_.size() ? std::get_if<If>(&body_[index].node) : nullptr;
    if (choice == nullptr || choice->branches.size() != 1 || choice->branches[0].body.size() != 1) {
      return std::nullopt;
    }
    const auto* jump = std::get_if<Jump>(&choice->branches[0].body[0].node);
    const auto label = jump != nullptr ? labels_.find(jump->label) : labels_.end();
    const Expression* guard = negatedIn(*choice->branches[0].condition);
    if (guard == nullptr || label == labels_.end() || label->second < index) {
      return std::nullopt;
    }
    return Stretch{guard, index + 1, label->second};
  }

  /// Returns the index of the transition's last statement.
  std::size_t readTransition(std::uint32_t number, std::size_t index) {
    const std::optional<Stretch> stretch = stretchAt(index + 1);
    if (!stretch || numberBetween("GT", *stretch->guard) != number || links_.contains(number)) {
      return index;
    }
    const Location where = body_[index].where;
    Transition& link = links_[number] = {.where = where, .name = {fmt::format("GT{}", number), where}};
    if (number == 0) {
      return stretch->end;
    }
    for (const Expression* term :
         termsOf(*std::get<Assignment>(body_[index].node).value, BinaryOperator::And)) {
      if (const auto test = stepTestIn(*term); test && test->second) {
        link.from.push_back(mention(test->first, where));
      }
    }
    // An empty condition is TRUE.
    link.condition = Make(where).boolean(true);
    link.text = "TRUE";
    if (stretch->first < stretch->end) {
      readCondition(link, number, *stretch);
    }
    counters_.emplace(stretch->end, Make(where).statement(Reached{Reached::Kind::Transition, link.name.text,
                                                                  Make(where).name(link.name.text)}));
    return stretch->end;
  }

  void readCondition(Transition& link, std::uint32_t number, const Stretch& stretch) {
    const bool isAlone = stretch.end - stretch.first == 1;
    auto* result = std::get_if<Assignment>(&body_[stretch.end - 1].node);
    const bool endsInResult = result != nullptr && numberBetween("GT", *result->target) == number;
    if (endsInResult) {
      const Tap::Kind kind = isAlone ? Tap::Kind::Condition : Tap::Kind::ComputedCondition;
      result->value = tapped(result->value, taps_.add({kind}));
      link.condition = result->value;
    }
    link.text = textOf(codeIn(stretch));
    if (isAlone && endsInResult) {
      const std::string_view value = trim(std::string_view(link.text).substr(link.text.find('=') + 1));
      link.text = std::string(value.substr(0, value.find_last_not_of("; \n") + 1));
    }
  }

  /// False for a stretch that is none of a step's.
  bool readStretch(const Stretch& stretch) {
    const std::vector<const Expression*> terms = termsOf(*stretch.guard, BinaryOperator::And);
    const auto test = stepTestIn(*terms.front());
    if (!test) {
      return readMove(stretch);
    }
    const Location where = body_[stretch.first - 1].where;
    mention(test->first, where);
    StepCode& step = steps_.at(test->first);
    const bool isEntry = !test->second;
    auto& code = isEntry ? step.onEntry : terms.size() > 1 ? step.onExit : step.whileActive;
    std::ranges::copy(codeIn(stretch), std::back_inserter(code));
    if (isEntry) {
      step.where = where;
      step.comment =
          commentOn(stepName(test->first), {where.range.start, body_[stretch.end].where.position()});
    }
    return true;
  }

  bool readMove(const Stretch& stretch) {
    std::vector<std::uint32_t> causes;
    for (const Expression* term : termsOf(*stretch.guard, BinaryOperator::Or)) {
      const auto number = numberBetween("GT", *term);
      if (!number || !links_.contains(*number)) {
        return false;
      }
      causes.push_back(*number);
    }
    for (std::size_t index = stretch.first; index < stretch.end; ++index) {
      const auto* assignment = std::get_if<Assignment>(&body_[index].node);
      const auto step = assignment != nullptr ? numberBetween("GS", *assignment->target, ".X") : std::nullopt;
      if (!step || truthOf(*assignment->value) != true) {
        continue;
      }
      for (const std::uint32_t cause : causes) {
        links_.at(cause).to.push_back(mention(*step, body_[index].where));
        steps_.at(*step).initial = steps_.at(*step).initial || cause == 0;
        causes_.emplace(*step, cause);
      }
      lastMoves_[*step] = stretch.end;
    }
    return true;
  }

  [[nodiscard]] std::vector<const Statement*> codeIn(const Stretch& stretch) const {
    std::vector<const Statement*> code;
    for (std::size_t index = stretch.first; index < stretch.end; ++index) {
      if (!isHousekeeping(body_[index])) {
        code.push_back(&body_[index]);
      }
    }
    return code;
  }

  /// A statement on each line, without the generator's marks.
  [[nodiscard]] std::string textOf(const std::vector<const Statement*>& code) const {
    std::vector<std::string> lines;
    for (const Statement* statement : code) {
      std::string written(text_.text(statement->where.range));
      for (std::size_t mark = written.find("(*#"); mark != std::string::npos;
           mark = written.find("(*#", mark)) {
        const std::size_t end = written.find("*)", mark);
        written.erase(mark, end == std::string::npos ? end : end + 2 - mark);
      }
      for (const std::string_view line : split(written, '\n')) {
        if (!trim(line).empty() && !trim(line).starts_with('#')) {
          lines.emplace_back(line);
        }
      }
      if (!lines.empty() && !trim(lines.back()).ends_with(';')) {
        lines.back() += ';';
      }
    }
    return join(lines, "\n");
  }

  /// The text of `(*#GS1: text *)`.
  [[nodiscard]] std::string commentOn(const std::string& step, SourceRange range) const {
    const std::string_view text = range.isEmpty() ? "" : text_.text(range);
    const std::string mark = "(*#" + step + ':';
    const std::size_t start = text.find(mark);
    if (start == std::string_view::npos) {
      return {};
    }
    const std::string_view rest = text.substr(start + mark.size());
    return std::string(trim(rest.substr(0, rest.find("*)"))));
  }

  /// A variable that is set on entry and reset on exit was drawn as a BOOL action.
  [[nodiscard]] Step stepFrom(std::uint32_t number, StepCode code) const {
    Step step{.name = {stepName(number), code.where}, .initial = code.initial, .comment = code.comment};
    std::erase_if(code.onEntry, [&](const Statement* entry) {
      const std::string name = variableSetTo(true, *entry);
      const auto resets = [&](const Statement* exit) { return sameName(variableSetTo(false, *exit), name); };
      if (name.empty() || std::erase_if(code.onExit, resets) == 0) {
        return false;
      }
      step.associations.push_back({.action = {name, entry->where}});
      return true;
    });
    for (const auto& [qualifier, statements] :
         {std::pair(Qualifier::P1, &code.onEntry), std::pair(Qualifier::N, &code.whileActive),
          std::pair(Qualifier::P0, &code.onExit)}) {
      if (!statements->empty()) {
        step.associations.push_back({.action = {step.name.text + "$code", statements->front()->where},
                                     .qualifier = qualifier,
                                     .text = textOf(*statements)});
      }
    }
    return step;
  }

  Chart assemble() {
    Chart chart;
    for (const auto& [number, code] : steps_) {
      chart.steps.push_back(stepFrom(number, code));
    }
    for (auto& [number, link] : links_) {
      if (number != 0 && !(link.from.empty() && link.to.empty())) {
        chart.transitions.push_back(std::move(link));
      }
    }
    return chart;
  }

  /// A step that several stretches enter has one counter, after the last of them.
  void addCounters() {
    for (const auto& [number, step] : steps_) {
      const Make make(step.where);
      const auto last = lastMoves_.find(number);
      const std::size_t after = last == lastMoves_.end() ? 0 : last->second;
      counters_.emplace(after,
                        make.statement(Reached{Reached::Kind::Step, stepName(number), entered(number)}));
    }
    Statements counted;
    for (std::size_t index = 0; index < body_.size(); ++index) {
      counted.push_back(std::move(body_[index]));
      for (auto [counter, end] = counters_.equal_range(index); counter != end; ++counter) {
        counted.push_back(std::move(counter->second));
      }
    }
    body_ = std::move(counted);
  }

  /// True in the scan in which a transition leads to the step.
  [[nodiscard]] ExpressionPtr entered(std::uint32_t step) const {
    const Make make(steps_.at(step).where);
    ExpressionPtr any = make.boolean(false);
    for (auto [cause, end] = causes_.equal_range(step); cause != end; ++cause) {
      any = make.binary(BinaryOperator::Or, any, make.name(fmt::format("GT{}", cause->second)));
    }
    return any;
  }

  Statements& body_;
  Taps& taps_;
  LineIndex text_;
  NameMap<std::size_t> labels_;
  std::map<std::uint32_t, StepCode> steps_;
  std::map<std::uint32_t, Transition> links_;
  /// For each step: the transitions that lead to it, and the label after the last stretch that activates it.
  std::multimap<std::uint32_t, std::uint32_t> causes_;
  std::map<std::uint32_t, std::size_t> lastMoves_;
  /// By the index of the statement that each is to follow.
  std::multimap<std::size_t, Statement> counters_;
};

} // namespace

void recoverChart(Unit& unit) {
  auto& body = std::get<Statements>(unit.body);
  const auto isLabel = [](const Statement& statement) {
    return std::holds_alternative<Label>(statement.node);
  };
  if (std::ranges::none_of(body, isLabel)) {
    return;
  }
  if (std::optional<Chart> chart = ChartRecovery(body, unit.taps).run()) {
    unit.recoveredChart = std::make_shared<const Chart>(std::move(*chart));
  }
}

} // namespace stc::importing::isagraf
