#include "import/isagraf/control.hpp"

#include "import/fields.hpp"
#include "import/isagraf/rewrite.hpp"
#include "syntax/make.hpp"
#include "text/codes.hpp"
#include "text/ranges.hpp"

namespace stc::importing::isagraf {

using namespace syntax;

namespace {

enum Command : std::uint8_t { Stop, Run, Freeze, Resume };

std::optional<Command> commandOf(std::string_view function) {
  static const NameMap<Command> commands{
      {"GKILL", Stop}, {"GSTART", Run}, {"GFREEZE", Freeze}, {"GRST", Resume}};
  const auto found = commands.find(function);
  return found == commands.end() ? std::nullopt : std::optional(found->second);
}

/// SYSTEM's commands that have no effect here: SYS_TWRITE (5), and those for backup memory (from 32).
bool isIgnoredSystemCommand(const Expression& command) {
  if (const auto* literal = std::get_if<Literal>(&command.node)) {
    return literal->integer == 5 || literal->integer >= 32;
  }
  const std::string name = dottedName(command);
  return sameName(name, "SYS_TWRITE") || startsWithName(name, "SYS_INIT") ||
         startsWithName(name, "SYS_SAV") || startsWithName(name, "SYS_REST");
}

class ControlRewriter {
public:
  ControlRewriter(Application& application, Diagnostics& diagnostics) : diagnostics_(diagnostics) {
    const NameMap<std::size_t> globals = indexByName(application.globals);
    for (const Unit& unit : application.units) {
      units_.insert(unit.name.text);
      if (globals.contains(unit.name.text + ".Q") && globals.contains(unit.name.text + ".S")) {
        children_.try_emplace(unit.name.text);
        charts_.push_back(unit.name.text);
      }
    }
    for (Unit& unit : application.units) {
      findChildren(unit);
    }
  }

  void rewrite(Unit& unit) {
    if (auto* list = std::get_if<InstructionList>(&unit.body)) {
      for (Instruction& instruction : list->instructions) {
        instruction.op.text = sameName(instruction.op.text, "MOD") ? "ISA_MOD" : instruction.op.text;
      }
    }
    rewriteCallStatements(unit.body, [&](const NamedCall& call) { return rewriteCommand(call); });
    rewriteExpressions(unit.body, [&](const Expression& expression) -> ExpressionPtr {
      const auto call = namedCall(expression);
      return call && !units_.contains(call->name) ? rewriteFunction(*call) : nullptr;
    });
  }

private:
  /// Neither form records the hierarchy reliably, but only a parent commands a chart.
  void findChildren(Unit& unit) {
    const auto parent = children_.find(unit.name.text);
    if (parent == children_.end()) {
      return;
    }
    const auto adopt = [&](const std::string& chart) {
      if (children_.contains(chart)) {
        parent->second.push_back(chart);
      }
    };
    rewriteCallStatements(unit.body, [&](const NamedCall& call) {
      if (commandOf(call.name)) {
        adopt(call.soleArgumentName());
      }
      return std::nullopt;
    });
    forEachTarget(unit.body, [&](const Expression& target) {
      const auto* member = std::get_if<Member>(&target.node);
      if (member != nullptr && sameName(member->member.text, "Q")) {
        adopt(dottedName(*member->object));
      }
    });
  }

  [[nodiscard]] std::vector<std::string> descendantsOf(const std::string& chart) const {
    std::vector<std::string> family{chart};
    NameSet seen{chart};
    for (std::size_t next = 0; next < family.size(); ++next) {
      for (const std::string& child : children_.at(family[next])) {
        if (seen.insert(child).second) {
          family.push_back(child);
        }
      }
    }
    family.erase(family.begin());
    return family;
  }

  /// The chart that the call names; empty after reporting an error.
  std::string chartOf(const NamedCall& call) {
    std::string chart = call.soleArgumentName();
    if (children_.contains(chart)) {
      return chart;
    }
    if (chart.empty()) {
      diagnostics_.report(code::badControlCall, call.where,
                          "{0} takes the name of one SFC, as in `{0}(child)`", upper(call.name));
    } else {
      diagnostics_.report(
          code::badControlCall, call.where,
          "{0} needs a program with the variables `{1}.Q` and `{1}.S`, and `{1}` is no such SFC{2}",
          upper(call.name), chart, suggestion(chart, charts_));
      diagnostics_.suggest(chart, nearestName(chart, charts_).best());
    }
    return {};
  }

  std::optional<Statements> rewriteCommand(const NamedCall& call) {
    const auto command = commandOf(call.name);
    if (!command || units_.contains(call.name)) {
      return std::nullopt;
    }
    const std::string chart = chartOf(call);
    if (chart.empty()) {
      return Statements{};
    }
    const Make written(call.where, false);
    Statements statements{written.assign(written.path(chart + ".Q"), written.integer(*command))};
    if (*command == Run || *command == Resume) {
      return statements;
    }
    const Make make(call.where);
    for (const std::string& descendant : descendantsOf(chart)) {
      const Statement order = make.assign(make.path(descendant + ".Q"), make.integer(*command));
      const auto runs = make.binary(BinaryOperator::Equal, make.path(descendant + ".S"), make.integer(Run));
      statements.push_back(*command == Stop ? order : make.when(runs, {order}));
    }
    return statements;
  }

  ExpressionPtr rewriteFunction(const NamedCall& call) {
    const Make make(call.where);
    const std::vector<Argument>& arguments = call.call->arguments;
    if (sameName(call.name, "GSTATUS")) {
      const std::string chart = chartOf(call);
      return chart.empty() ? make.expression(Invalid{}) : make.path(chart + ".S");
    }
    if (sameName(call.name, "CAT")) {
      return make.expression(Call{make.name("CONCAT"), arguments});
    }
    if (sameName(call.name, "MOD")) {
      return make.expression(Call{make.name("ISA_MOD"), arguments});
    }
    if (sameName(call.name, "SYSTEM") && !arguments.empty() && arguments.front().value &&
        isIgnoredSystemCommand(*arguments.front().value)) {
      diagnostics_.report(
          code::ignoredSystemCommand, call.where,
          "this SYSTEM command has no effect; set the period in stc.toml, and retain variables "
          "in place of saving them");
    }
    return nullptr;
  }

  Diagnostics& diagnostics_;
  NameSet units_;
  std::vector<std::string> charts_;
  /// The children of each chart. A chart without children has an entry too.
  NameMap<std::vector<std::string>> children_;
};

} // namespace

void rewriteControlCalls(Application& application, Diagnostics& diagnostics) {
  ControlRewriter rewriter(application, diagnostics);
  for (Unit& unit : application.units) {
    rewriter.rewrite(unit);
  }
}

} // namespace stc::importing::isagraf
