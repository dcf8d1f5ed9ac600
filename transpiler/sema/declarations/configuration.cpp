#include "sema/declarations/configuration.hpp"

#include "sema/declarations/declarations.hpp"
#include "text/ranges.hpp"

#include <algorithm>
#include <numeric>

namespace stc::sema {
namespace {

constexpr std::int64_t shortestInterval = 100'000;
constexpr std::uint32_t lowestPriority = 65'535;

/// The configuration that has programs, if any does.
const syntax::Configuration* runningConfiguration(Context& context) {
  const syntax::Configuration* chosen = nullptr;
  for (const syntax::Configuration& configuration : context.project.configurations) {
    const auto hasPrograms = [](const syntax::Resource& resource) { return !resource.programs.empty(); };
    if (configuration.scope.origin != syntax::Origin::Project ||
        !std::ranges::any_of(configuration.resources, hasPrograms)) {
      continue;
    }
    if (chosen != nullptr) {
      context.diagnostics.report(
          code::badConfiguration, configuration.name.where,
          "a PLC runs one CONFIGURATION, and `{}` is the first; move this one to a project of its own",
          chosen->name.text);
    }
    chosen = chosen == nullptr ? &configuration : chosen;
  }
  return chosen;
}

class Scheduler {
public:
  explicit Scheduler(Context& context) : context_(context), program_(context.program) {}

  Statements run() {
    const syntax::Configuration* running = runningConfiguration(context_);
    settings_ = bindInstanceSettings(context_);
    if (running != nullptr) {
      for (const syntax::Resource& resource : running->resources) {
        scheduleResource(*running, resource);
      }
    }
    scheduleTheRest(running != nullptr);
    finish();
    return settings_.initialValues;
  }

private:
  std::int64_t constantSetting(Binder& binder, const syntax::Argument& setting, Type* type,
                               std::int64_t least) {
    const Expr value = bindAs(binder, *setting.value, type, upper(setting.name.text));
    if (!value->is(Op::Constant) && !value->isError()) {
      binder.error(code::notConstant, value->where, "{} must be a constant", upper(setting.name.text));
    } else if (!value->isError() && value->integer() != 0 && value->integer() < least) {
      binder.error(code::badConfiguration, value->where, "{} must be at least T#100us",
                   upper(setting.name.text));
    }
    return value->is(Op::Constant) ? static_cast<std::int64_t>(value->integer()) : least;
  }

  void addTask(const syntax::Scope& scope, const syntax::Task& declared) {
    Task task{.name = declared.name.text,
              .scan = addEntry(context_, declared.name.text, declared.name.where)};
    Binder binder(context_, scope, nullptr);
    for (const syntax::Argument& setting : declared.settings) {
      const std::string key = setting.value ? upper(setting.name.text) : "";
      if (key == "INTERVAL" || key == "WATCHDOG") {
        (key == "INTERVAL" ? task.interval : task.watchdog) =
            constantSetting(binder, setting, context_.types.time, shortestInterval);
      } else if (key == "PRIORITY") {
        task.priority = static_cast<std::uint32_t>(
            constantSetting(binder, setting, context_.types.elementary("UINT"), 0));
      } else if (key == "SINGLE") {
        task.trigger = addEntry(context_, task.name + "$trigger", declared.name.where);
        Binder inside(context_, scope, task.trigger);
        const Expr result = inside.temporary(context_.types.boolean, "trigger", declared.name.where);
        task.trigger->result = result->variable();
        task.trigger->body.push_back(inside.assign(result, bindCondition(inside, *setting.value)));
      } else {
        binder.error(
            code::badConfiguration, setting.name.text.empty() ? declared.name.where : setting.name.where,
            "a task's settings are INTERVAL, PRIORITY, SINGLE and WATCHDOG, each with `:=` and a value");
      }
    }
    program_.tasks.push_back(task);
  }

  /// The task of programs that name none. Its interval is settled last.
  Unit* defaultTask() {
    if (defaultTask_ == nullptr) {
      defaultTask_ = addEntry(context_, "default", {});
    }
    return defaultTask_;
  }

  void call(Unit* entry, Variable* instance, const syntax::Scope& scope,
            const std::vector<syntax::Argument>& connections) {
    Binder binder(context_, scope, entry);
    const Actuals actuals = transformed(connections, [](const auto& argument) { return Actual{&argument}; });
    const CallStatements& copies = settings_.copies[instance];
    entry->body += copies.before;
    hoisted(callBlock(binder, binder.place(instance, instance->where), actuals, instance->where),
            entry->body);
    entry->body += copies.after;
    context_.running.push_back(instance);
    programsOf_[entry].push_back(instance);
  }

  void scheduleResource(const syntax::Configuration& configuration, const syntax::Resource& resource) {
    const std::size_t firstTask = program_.tasks.size();
    NameMap<std::size_t> tasks;
    for (const syntax::Task& task : resource.tasks) {
      const auto [entry, isNew] = tasks.emplace(task.name.text, program_.tasks.size());
      if (!isNew) {
        reportDuplicate(context_, task.name.text, task.name.where,
                        resource.tasks[entry->second - firstTask].name.where);
      }
      addTask(configuration.scope, task);
      context_.references.note(task.name.where, Reference::Role::Declaration, task.name.where);
    }
    for (const syntax::ProgramInstance& declared : resource.programs) {
      const auto task = tasks.find(declared.task.text);
      if (task != tasks.end()) {
        context_.references.note(declared.task.where, Reference::Role::Mention,
                                 resource.tasks[task->second - firstTask].name.where);
      } else if (!declared.task.text.empty()) {
        Binder binder(context_, configuration.scope, nullptr);
        reportUnknown(binder, {"task"}, declared.task.text, declared.task.where,
                      [&] { return transformed(program_.tasks, &Task::name); });
      }
      if (const auto instance = context_.instances.find(declared.name.text);
          instance != context_.instances.end()) {
        Unit* handler = handlerFor(*instance->second->type->unit->syntax);
        Unit* entry = handler != nullptr    ? handler
                      : task == tasks.end() ? defaultTask()
                                            : program_.tasks[task->second].scan;
        call(entry, instance->second, configuration.scope, declared.connections);
      }
    }
  }

  /// The entry that a PROGRAM's `{on ...}` names, or null.
  Unit* handlerFor(const syntax::Unit& program) {
    const syntax::Pragma* pragma = findPragma(program, "on");
    if (pragma == nullptr) {
      return nullptr;
    }
    const NameMap<Unit**> handlers{
        {"first_scan", &program_.onFirstScan}, {"stop", &program_.onStop}, {"fault", &program_.onFault}};
    const auto found = handlers.find(pragma->argument);
    if (found == handlers.end()) {
      context_.diagnostics.report(code::badConfiguration, pragma->where,
                                  "a handler runs on first_scan, stop or fault, not `{}`", pragma->argument);
      return nullptr;
    }
    if (*found->second == nullptr) {
      *found->second = addEntry(context_, "on$" + found->first, pragma->where);
    }
    return *found->second;
  }

  /// Runs the programs that nothing has instantiated or called. Plant models come after the others.
  void scheduleTheRest(bool configured) {
    for (const bool plants : {false, true}) {
      for (Symbol& symbol : context_.symbols) {
        const syntax::Unit* unit = symbol.unitSyntax;
        if (unit == nullptr || unit->kind != syntax::UnitKind::Program ||
            symbol.origin != syntax::Origin::Project || isExcludedFromBuild(context_, *unit) ||
            isPlant(*unit) != plants || symbol.type == nullptr ||
            context_.calledPrograms.contains(symbol.type)) {
          continue;
        }
        Unit* handler = handlerFor(*unit);
        if (configured && handler == nullptr && !plants && !unit->hidden) {
          context_.diagnostics.report(code::programNeverRuns, symbol.where, "`{}` never runs; {}",
                                      symbol.name,
                                      unit->isCheckedOnUse ? "call it from a task or from another POU"
                                                           : "give it an instance in the CONFIGURATION");
        } else if (symbol.type->is(TypeKind::Block)) {
          call(handler != nullptr ? handler : defaultTask(), programInstance(context_, *symbol.type),
               context_.projectScope, {});
        }
      }
    }
  }

  void finish() {
    for (const Task& task : program_.tasks) {
      program_.tick = std::gcd(program_.tick, task.interval);
    }
    program_.tick = program_.tick == 0 ? context_.options.period : program_.tick;
    if (defaultTask_ != nullptr) {
      program_.tasks.push_back({.name = defaultTask_->name,
                                .priority = program_.tasks.empty() ? 0 : lowestPriority,
                                .scan = defaultTask_});
    }
    for (Task& task : program_.tasks) {
      task.interval = task.interval == 0 && task.trigger == nullptr ? program_.tick : task.interval;
      task.programs = programsOf_[task.scan];
    }
    std::ranges::stable_sort(program_.tasks, {}, &Task::priority);
  }

  Context& context_;
  Program& program_;
  InstanceSettings settings_;
  std::unordered_map<const Unit*, std::vector<const Variable*>> programsOf_;
  Unit* defaultTask_ = nullptr;
};

} // namespace

bool isExcludedFromBuild(const Context& context, const syntax::Unit& unit) {
  const syntax::Pragma* plant = findPragma(unit, "plant");
  const Purpose purpose = context.options.purpose;
  if (plant == nullptr || purpose == Purpose::Check || purpose == Purpose::Plant) {
    return false;
  }
  return purpose == Purpose::Hardware || sameName(plant->argument, "real_time");
}

void declareInstances(Context& context) {
  const syntax::Configuration* configuration = runningConfiguration(context);
  if (configuration == nullptr) {
    return;
  }
  Binder binder(context, configuration->scope, nullptr);
  std::unordered_map<const Type*, std::size_t> counts;
  for (const syntax::Resource& resource : configuration->resources) {
    for (const syntax::ProgramInstance& declared : resource.programs) {
      Type& type = *requireType(binder, declared.type.text, declared.type.where);
      const Symbol* global = context.globals.first(declared.name.text, configuration->scope);
      const auto earlier = context.instances.find(declared.name.text);
      if (!isProgram(type) && !type.is(TypeKind::Error)) {
        binder.error(code::badConfiguration, declared.type.where, "{} is not a PROGRAM; call it from one",
                     describe(type));
      } else if (global != nullptr || earlier != context.instances.end()) {
        reportDuplicate(context, declared.name.text, declared.name.where,
                        global != nullptr ? global->where : earlier->second->where);
      } else if (isProgram(type) && !isExcludedFromBuild(context, *type.unit->syntax)) {
        Variable* instance = addInstance(context, type, declared.name);
        instance->retain = declared.retain;
        instance->alias = declared.alias;
        context.instances[declared.name.text] = instance;
        type.soleInstance = ++counts[&type] == 1 ? instance : nullptr;
      }
    }
  }
  for (const auto& [type, count] : counts) {
    if (count > 1) {
      context.repeatedPrograms.insert(type);
    }
  }
}

Statements scheduleTasks(Context& context) {
  return Scheduler(context).run();
}

} // namespace stc::sema
