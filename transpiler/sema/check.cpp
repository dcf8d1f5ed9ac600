// The order of the checker's work.
#include "sema/check.hpp"

#include "ir/explicit.hpp"
#include "ir/writes.hpp"
#include "sema/analysis/call_graph.hpp"
#include "sema/analysis/dialect_warnings.hpp"
#include "sema/analysis/task_conflicts.hpp"
#include "sema/analysis/task_outputs.hpp"
#include "sema/analysis/warnings.hpp"
#include "sema/declarations/closed_libraries.hpp"
#include "sema/declarations/configuration.hpp"
#include "sema/declarations/declarations.hpp"
#include "sema/declarations/exit_methods.hpp"
#include "sema/declarations/initial_values.hpp"
#include "sema/declarations/instance_paths.hpp"
#include "sema/declarations/state.hpp"
#include "sema/declarations/task_information.hpp"
#include "sema/expressions/calls.hpp"
#include "sema/expressions/implicit_checks.hpp"
#include "sema/expressions/links.hpp"
#include "sema/statements/action_aliases.hpp"
#include "sema/statements/statements.hpp"
#include "sema/statements/tests.hpp"

#include <algorithm>

namespace stc::sema {
namespace {

class Checker {
public:
  explicit Checker(Context& context) : context_(context), program_(context.program) {}

  void run(Result& result) {
    program_.initialise = addEntry(context_, "initialise", {});
    declareProject(context_);
    declareInstances(context_);
    useProjectDeclarations();
    checkPending();
    const Statements configured = scheduleTasks(context_);
    const Purpose purpose = context_.options.purpose;
    if (purpose != Purpose::Hardware && purpose != Purpose::Plant) {
      checkInvariants(context_);
    }
    if (purpose == Purpose::Check || purpose == Purpose::Tests) {
      checkTests(context_);
    }
    checkPending();
    expandActionAliases(context_);
    context_.references.noteCharts(context_);
    checkPending();
    callPointerChecks(context_);
    const Statements describedTasks = reportTasksToLibrary(context_);
    checkPending();
    result.missingRoutines = reportMissingRoutines(context_);
    reportClosedLibraries(context_);
    requireProgram();

    callExitMethods(context_);
    assembleInitialise(describedTasks, configured);
    resolveDispatch(context_);
    addPreludes(context_);
    finishLayouts(context_);
    analyseCalls(program_);
    checkCallGraph(context_);
    checkAllocatingTasks(context_);
    warnAboutTimers(context_);
    warnAboutDeclarations(context_);
    if (!context_.diagnostics.hasErrors()) {
      warnAboutDialects(context_);
      layOutState(context_);
      if (!context_.diagnostics.hasErrors()) {
        findPoints(context_, result);
      }
      warnAboutOutputs(context_);
      findTaskConflicts(context_);
      findTaskOutputs(program_);
    }
    if (!context_.diagnostics.hasErrors() && purpose != Purpose::Check) {
      readLinksLeniently(program_);
      makeRoomForLongStrings(program_);
      orderEvaluation(program_);
    }
  }

private:
  /// The project's declarations are checked whether or not they are used, unless they say otherwise. Coverage
  /// must count what no test reaches too.
  [[nodiscard]] bool isAlwaysChecked(const Symbol& symbol) const {
    const syntax::Unit* unit = symbol.unitSyntax;
    if (unit == nullptr) {
      return symbol.origin == syntax::Origin::Project;
    }
    if (isExcludedFromBuild(context_, *unit)) {
      return false;
    }
    // A library's programs only serve those who work on it, and would make instances of its own suites.
    const bool isLibrarysProgram =
        unit->kind == syntax::UnitKind::Program && symbol.origin != syntax::Origin::Project;
    if (context_.options.coverage && unit->scope.isCovered() && unit->errors.empty() && !isLibrarysProgram) {
      return true;
    }
    return symbol.origin == syntax::Origin::Project &&
           (!unit->isCheckedOnUse || context_.options.purpose == Purpose::Check);
  }

  void useProjectDeclarations() {
    for (Symbol& symbol : context_.symbols) {
      if (!isAlwaysChecked(symbol)) {
        continue;
      }
      if (symbol.variable != nullptr) {
        typeOf(context_, *symbol.variable);
      } else if (Type* type = typeOf(context_, symbol); type == nullptr) {
        functionOf(context_, symbol);
      } else if (symbol.typeSyntax != nullptr && symbol.typeSyntax->initial) {
        Binder binder(context_, symbol.typeSyntax->scope, nullptr);
        Statements unused;
        applyInitial(binder, binder.temporary(type, symbol.name, symbol.where), *symbol.typeSyntax->initial,
                     unused);
      }
    }
  }

  /// Checks the types, bodies and initial values that are in use. Each may bring further ones into use.
  void checkPending() {
    std::deque<Type>& types = context_.types.all();
    while (true) {
      if (nextType_ < types.size()) {
        Type& type = types[nextType_++];
        completeType(context_, type, type.where);
      } else if (!context_.undeclaredBlocks.empty()) {
        for (Unit* body : std::exchange(context_.undeclaredBlocks, {})) {
          declareSignature(context_, *body);
        }
      } else if (!context_.pending.empty()) {
        Unit& unit = *context_.pending.front();
        context_.pending.pop_front();
        checkUnit(context_, unit);
      } else if (initialValues_.size() < context_.statics.size()) {
        Variable* variable = context_.statics[initialValues_.size()];
        Binder binder(context_, context_.projectScope, program_.initialise);
        initialValues_.emplace_back(
            variable, initialiseFromOutside(binder, binder.place(variable, variable->where), *variable));
      } else {
        return;
      }
    }
  }

  void assembleInitialise(const Statements& describedTasks, const Statements& configured) {
    std::ranges::stable_sort(initialValues_, {}, [](const auto& entry) {
      return std::tuple(!entry.first->constant, entry.first->isInstance, entry.first->order);
    });
    Statements& body = program_.initialise->body;
    Builder builder(program_, program_.initialise);
    body.insert(body.begin(),
                builder.statement({}, Clear{builder.make(Op::State, context_.types.nothing, {})}));
    // FB_Init may read these.
    body += describedTasks;
    body += assignInstancePaths(context_);
    for (const auto& [variable, statements] : initialValues_) {
      body += statements;
    }
    body += configured;
  }

  void requireProgram() {
    const Purpose purpose = context_.options.purpose;
    const bool needsProgram = purpose != Purpose::Check && purpose != Purpose::Tests;
    if (needsProgram && program_.tasks.empty() && !context_.diagnostics.hasErrors()) {
      const auto last = std::ranges::find(context_.symbols, syntax::Origin::Project, &Symbol::origin);
      context_.diagnostics.report(
          code::badConfiguration, last == context_.symbols.end() ? Location{} : Location{last->where.file},
          "the project has no PROGRAM to run; add one, or use `stc check` on a library");
    }
  }

  Context& context_;
  Program& program_;
  std::size_t nextType_ = 0;
  std::vector<std::pair<const Variable*, Statements>> initialValues_;
};

} // namespace

Result check(const syntax::Project& project, const Options& options, Diagnostics& diagnostics) {
  const auto program = std::make_shared<Program>();
  program->codePage = options.codePage;
  Context context{project, options, diagnostics, *program};
  Result result;
  Checker(context).run(result);
  result.playsPlant = options.purpose == Purpose::Plant;
  // A library's global that nothing uses is never typed, and is no part of the state.
  result.hasRetain = std::ranges::any_of(program->variables, [](const Variable& variable) {
    return variable.retain && variable.typed == Progress::Done;
  });
  if (options.keepsModel) {
    result.model = std::make_shared<const Model>(
        Model{program, context.references.finish(context), std::move(context.symbols),
              std::move(context.declarations), std::move(context.globals), std::move(context.listedGlobals),
              std::move(context.implicitVariables)});
  }
  if (!diagnostics.hasErrors()) {
    result.program = program;
  }
  return result;
}

} // namespace stc::sema
