#include "verify/model/model.hpp"

#include "verify/model/cells.hpp"
#include "verify/model/outside.hpp"
#include "wiring/analysis.hpp"

#include <algorithm>
#include <utility>

namespace stc::verify {
namespace {

bool isPlantsTask(const ir::Task& task) {
  return std::ranges::all_of(task.programs,
                             [](const ir::Variable* instance) { return isPlant(*instance->type->unit); });
}

wiring::Wiring wiringOf(const project::Compilation& compilation) {
  Diagnostics reportedBefore;
  return wiring::wireProject(compilation, wiring::WiringUse::Check, reportedBefore);
}

class ModelBuilder {
public:
  ModelBuilder(const project::Compilation& compilation, const std::vector<std::string>& driven,
               Scheduling scheduling)
      : program_(*compilation.checked.program), scheduling_(scheduling), terms_(model_->terms),
        layout_(program_), world_{program_, layout_, terms_, opaque_, externalsReachState(compilation)},
        wiring_(wiringOf(compilation)), inputs_(findInputs(program_)),
        writable_(findWritable(compilation, wiring_, layout_, driven)) {}

  std::unique_ptr<Model> build() {
    initialise();
    model_->tick = program_.tick;
    model_->wait =
        terms_.variable(Sort::Integer, {0, std::max<Number>(ScanClock::longestWait / program_.tick, 1)});
    model_->restarts = terms_.variable(Sort::Bool);
    model_->losesPower = terms_.variable(Sort::Bool);
    Cells cells(terms_, layout_, initial_);
    while (!tryScan(cells)) {
    }
    for (Assumption& assumption : model_->assumptions) {
      std::ranges::copy_if(model_->coneOf({&assumption.holds, 1}), std::back_inserter(assumption.variables),
                           [&](Term part) { return part->is(Kind::Variable) && part != model_->wait; });
    }
    return std::move(model_);
  }

private:
  void initialise() {
    for (const Leaf& leaf : layout_.leaves()) {
      if (!leaf.type->isScalar()) {
        opaque_.add(leaf.span, leaf.type->isText()
                                   ? fmt::format("the string `{}` is not modelled", leaf.name)
                                   : fmt::format("`{}` is too large to be modelled", leaf.name));
      }
    }
    Executor executor(world_, {}, terms_.number(0));
    executor.runEntry(program_.initialise, terms_.truth(true));
    initial_ = executor.memory();
    initial_.dropFrom(localsOffset * 8);
    for (const Span span : initial_.variableSpans()) {
      opaque_.add(span, "an initial value is not known");
      initial_.write(terms_, span, terms_.number(0));
    }
    initialEffects_.faults = executor.effects.faults;
    initialEffects_.gaps = executor.effects.gaps;
  }

  /// A variable that the runtime keeps. Its next value is filled in later.
  StateVariable& addState(Sort sort, Range range = {}) {
    const Term current = terms_.variable(sort, range);
    return model_->states[current] = {current, 0, current, terms_.constant(sort, 0)};
  }

  ScanClock addClock() {
    StateVariable& cycles = addState(Sort::Integer, {0, ScanClock::horizon / program_.tick});
    const Term present = terms_.sum(cycles.current, model_->wait);
    cycles.next = terms_.sum(present, terms_.number(1));
    cycles.afterRestart = layout_.retainsClock() ? cycles.next : cycles.afterRestart;
    cycles.isRetained = layout_.retainsClock();
    return {program_.tick, terms_.scaled(terms_.clock(present), program_.tick),
            terms_.scaled(model_->wait, program_.tick)};
  }

  /// Returns false when the scan has shown something new, and must be run again with that.
  bool tryScan(Cells& cells) {
    const auto knowledge = [&] {
      return std::tuple(opaque_.bitsBelow(localsOffset * 8), plantWrites_.size(), taskWrites_.size());
    };
    const auto before = knowledge();
    model_->states.clear();
    const ScanClock clock = addClock();
    Executor executor(world_, cells.begin(clock), clock.now);
    executor.effects = initialEffects_;
    writeFromOutside(executor);
    const std::size_t firstOwnWrite = executor.effects.writes.size();

    runConditions(executor, program_.checkAssumptions);
    if (program_.onFirstScan != nullptr) {
      StateVariable& hasStarted = addState(Sort::Bool);
      hasStarted.next = terms_.truth(true);
      executor.runEntry(program_.onFirstScan, terms_.negation(hasStarted.current));
    }
    scheduling_ == Scheduling::Simulated ? runTasksAsSimulated(executor) : runTasksInAnyOrder(executor);
    runConditions(executor, program_.checkInvariants);
    const Memory after = executor.memory();
    const std::size_t faultsInScan = executor.effects.faults.size();
    executor.runEntry(program_.onStop, terms_.truth(true));
    const Memory stopped = executor.memory();
    executor.runEntry(program_.onExit, terms_.truth(true));

    std::set<Span> written;
    for (const Write& write : std::span(executor.effects.writes).subspan(firstOwnWrite)) {
      written.insert(write.span);
      if (write.isByPlant && write.span.start < localsOffset * 8) {
        plantWrites_.insert(write.span);
      }
    }
    if (cells.widen(executor.effects.writes, {&after, &stopped}) || knowledge() != before) {
      return false;
    }
    cells.finish(*model_, after, stopped);
    for (OutsideWrite& write : model_->writes) {
      const Leaf& leaf = write.leaf;
      if (std::ranges::none_of(layout_.overlapping(leaf.span), &Leaf::isRetained)) {
        write.initial = initial_.read(terms_, leaf.span, sortOf(*leaf.type), storageRange(*leaf.type))->value;
      }
      write.isOverwritten = overlapsAny(written, write.leaf.span);
    }
    keepResults(executor.effects, faultsInScan, cells, after);
    return true;
  }

  /// The pragmas are no part of the PLC, so one that changed its variables would make a proof about another
  /// program.
  void runConditions(Executor& executor, const ir::Unit* entry) {
    const std::size_t firstWrite = executor.effects.writes.size();
    executor.runEntry(entry, terms_.truth(true));
    for (const Write& write : std::span(executor.effects.writes).subspan(firstWrite)) {
      for (const Leaf* leaf : layout_.overlapping(write.span)) {
        if (!leaf->isHidden) {
          throw CannotModel(
              fmt::format("a property or an assumption calls code that writes `{}`, which the PLC would "
                          "not do; let it only read",
                          leaf->name));
        }
      }
    }
  }

  /// No scalar is wider than 64 bits.
  static bool overlapsAny(const std::set<Span>& spans, Span span) {
    const auto first = spans.lower_bound({span.start - std::min<Address>(span.start, 64), 0});
    return std::any_of(first, spans.lower_bound({span.end(), 0}),
                       [&](Span other) { return other.overlaps(span); });
  }

  /// The runtime lets no value in that a subrange or an enumeration does not have.
  std::pair<Term, Term> anyValueOf(const ir::Type& type) {
    const bool isRestricted = type.isSubrange() && type.low < type.high;
    const Term variable =
        terms_.variable(sortOf(type), isRestricted ? Range{type.low, type.high} : storageRange(type));
    Term value = variable;
    for (const ir::Enumerator& enumerator : type.enumerators) {
      const Term number = terms_.number(enumerator.value);
      value = value == variable ? number : terms_.choice(terms_.same(variable, number), number, value);
    }
    return {variable, value};
  }

  [[nodiscard]] std::optional<AnalogValues> analogValuesOf(const Leaf& input) const {
    for (const wiring::WiredAnalog& analog : wiring_.analogs) {
      const rt::Analog& scale = analog.scale;
      const auto stored = [&](double value) { return scale.isLong ? value : static_cast<float>(value); };
      if (input.type->isReal() && input.span.start == Address{scale.offset} * 8) {
        return AnalogValues{stored(scale.lowest()), stored(scale.highest()), stored(scale.substitute)};
      }
    }
    return std::nullopt;
  }

  Term limitedTo(const AnalogValues& analog, Term value) {
    const auto real = [&](double number) { return terms_.real(number, value->sort); };
    const Term isInRange =
        terms_.both(terms_.make(Kind::RealAtMost, Sort::Bool, {real(analog.lowest), value}),
                    terms_.make(Kind::RealAtMost, Sort::Bool, {value, real(analog.highest)}));
    return terms_.choice(isInRange, value, real(analog.substitute));
  }

  void writeFromOutside(Executor& executor) {
    model_->writes.clear();
    for (const Leaf& leaf : inputs_) {
      if (!leaf.type->isScalar()) {
        continue;
      }
      const auto [variable, value] = anyValueOf(*leaf.type);
      if (!overlapsAny(plantWrites_, leaf.span)) {
        const std::optional<AnalogValues> analog = analogValuesOf(leaf);
        executor.memory().write(terms_, leaf.span, analog ? limitedTo(*analog, value) : value);
        model_->writes.push_back({.leaf = leaf, .value = variable, .analog = analog});
        continue;
      }
      // A plant model that writes some bits of a word leaves the others free.
      for (Address bit = leaf.span.start; value->sort == Sort::Integer && bit < leaf.span.end(); ++bit) {
        if (!overlapsAny(plantWrites_, {bit, 1})) {
          const Term free = terms_.variable(Sort::Bool);
          executor.memory().write(terms_, {bit, 1}, free);
          model_->writes.push_back(
              {{fmt::format("{}.{}", leaf.name, bit - leaf.span.start), program_.types.boolean, {bit, 1}},
               free});
        }
      }
    }
    for (const Leaf& leaf : writable_) {
      if (leaf.type->isScalar()) {
        const auto [variable, value] = anyValueOf(*leaf.type);
        const Term isWritten = terms_.variable(Sort::Bool);
        executor.write(leaf.span, *leaf.type,
                       terms_.choice(isWritten, value, executor.read(leaf.span, *leaf.type)));
        model_->writes.push_back({leaf, variable, isWritten});
      }
    }
  }

  Term isPeriodDue(const ir::Task& task) {
    if (task.interval == 0 || task.interval == program_.tick) {
      return terms_.truth(task.interval != 0);
    }
    const Term period = terms_.number(task.interval / program_.tick);
    StateVariable& phase = addState(Sort::Integer, {0, period->value - 1});
    const Term present = terms_.remainder(terms_.sum(phase.current, model_->wait), period);
    phase.next = terms_.remainder(terms_.sum(present, terms_.number(1)), period);
    return phase.allowsWait = terms_.same(present, terms_.number(0));
  }

  /// Exact for periodic tasks. With events it is near enough to suggest inputs, which are then replayed.
  void runTasksAsSimulated(Executor& executor) {
    struct Event {
      const ir::Task* task;
      StateVariable* level;
      Term isDue;
    };
    std::vector<Event> events;
    for (const ir::Task& task : program_.tasks) {
      if (task.trigger != nullptr) {
        events.push_back({&task, &addState(Sort::Bool), terms_.truth(false)});
      }
    }
    const auto runEventsUpTo = [&](std::uint32_t priority) {
      for (Event& event : events) {
        const Term level = executor.runEntry(event.task->trigger, terms_.truth(true));
        event.isDue = terms_.either(event.isDue, terms_.both(level, terms_.negation(event.level->next)));
        event.level->next = level;
        if (event.task->priority <= priority) {
          executor.runEntry(event.task->scan, std::exchange(event.isDue, terms_.truth(false)));
        }
      }
    };
    for (const ir::Task& task : program_.tasks) {
      if (task.interval != 0) {
        runEventsUpTo(task.priority);
        const auto event = std::ranges::find(events, &task, &Event::task);
        const Term isHeld = event == events.end() ? terms_.truth(false) : event->level->next;
        executor.runEntry(task.scan, terms_.both(isPeriodDue(task), terms_.negation(isHeld)));
      }
    }
    runEventsUpTo(UINT32_MAX);
  }

  /// A task works on the variables as they were when its scan began, so one unknown for each is enough.
  void runTasksInAnyOrder(Executor& executor) {
    const auto forget = [&](Span span, const ir::Type& type) {
      const std::vector<const Leaf*> leaves = layout_.overlapping(span);
      const std::string name = leaves.empty() ? "a variable" : "`" + leaves.front()->name + "`";
      executor.memory().write(terms_, span,
                              terms_.unknown(sortOf(type), storageRange(type),
                                             name + " passes between tasks that interrupt each other"));
    };
    StateVariable& hasStarted = addState(Sort::Bool);
    hasStarted.next = terms_.truth(true);
    std::map<const ir::Task*, std::set<Span>> ownWrites;
    for (const auto& [write, type] : taskWrites_) {
      ownWrites[write.first].insert(write.second);
    }
    for (const ir::Task& task : program_.tasks) {
      std::vector<std::pair<Span, Term>> foreign;
      const Memory before = executor.memory();
      for (const auto& [write, type] : taskWrites_) {
        if (write.first != &task) {
          foreign.emplace_back(write.second,
                               before.read(terms_, write.second, sortOf(*type), storageRange(*type)));
          forget(write.second, *type);
        }
      }
      const std::size_t firstWrite = executor.effects.writes.size();
      const Term maybe = terms_.unknown(Sort::Bool, {}, "the task `" + task.name + "` may be early or late");
      const Term isDue = task.interval == program_.tick
                             ? terms_.truth(true)
                             : terms_.either(terms_.negation(hasStarted.current), maybe);
      executor.runEntry(task.trigger, terms_.truth(true));
      executor.runEntry(task.scan, task.trigger != nullptr ? maybe : isDue);
      for (const Write& write : std::span(executor.effects.writes).subspan(firstWrite)) {
        if (write.span.start < localsOffset * 8) {
          taskWrites_.emplace(std::pair(&task, write.span), write.type);
        }
      }
      for (const auto& [span, value] : foreign) {
        executor.memory().write(terms_, span, value);
      }
    }
    for (const auto& [write, type] : taskWrites_) {
      const auto alsoWrites = [&, write = write](const auto& other) {
        return other.first != write.first && overlapsAny(other.second, write.second);
      };
      if (std::ranges::any_of(ownWrites, alsoWrites)) {
        forget(write.second, *type);
      }
    }
  }

  void keepResults(const Effects& effects, std::size_t faultsInScan, const Cells& cells,
                   const Memory& after) {
    model_->failures.assign(program_.properties.size() + 1, terms_.truth(false));
    model_->failures[0] = terms_.any(effects.faults);
    model_->isFaultless = terms_.negation(terms_.any(std::span(effects.faults).first(faultsInScan)));
    for (const auto& [number, conditions] : effects.failures) {
      model_->failures.at(number) = terms_.either(model_->failures.at(number), terms_.any(conditions));
    }
    for (const Term broken : effects.brokenAssumptions) {
      model_->assumptions.push_back({terms_.negation(broken)});
    }
    model_->gaps = effects.gaps;
    for (const Leaf& leaf : layout_.leaves()) {
      if (!leaf.isHidden && leaf.type->isScalar() && cells.overlaps(leaf.span)) {
        const std::string* reason = opaque_.reasonFor(leaf.span);
        const Sort sort = sortOf(*leaf.type);
        model_->results.emplace_back(
            leaf, reason != nullptr ? terms_.unknown(sort, storageRange(*leaf.type), *reason)
                                    : after.read(terms_, leaf.span, sort, storageRange(*leaf.type)));
      }
    }
  }

  const ir::Program& program_;
  Scheduling scheduling_;
  std::unique_ptr<Model> model_ = std::make_unique<Model>();
  Terms& terms_;
  Layout layout_;
  Opaque opaque_;
  Surroundings world_;
  wiring::Wiring wiring_;
  std::vector<Leaf> inputs_;
  std::vector<Leaf> writable_;
  Memory initial_;
  Effects initialEffects_;
  std::set<Span> plantWrites_;
  std::map<std::pair<const ir::Task*, Span>, const ir::Type*> taskWrites_;
};

} // namespace

std::vector<Term> Model::coneOf(std::span<const Term> roots, bool withRestarts) const {
  std::vector<Term> all(roots.begin(), roots.end());
  std::vector<Term> parts;
  for (std::size_t known = SIZE_MAX; known != parts.size();) {
    known = parts.size();
    parts = partsOf(all, [&](Term variable) -> Term {
      const auto found = states.find(variable);
      return found == states.end() ? nullptr : found->second.next;
    });
    if (!withRestarts) {
      break;
    }
    for (const Term part : parts) {
      if (const auto found = states.find(part); found != states.end() && found->second.isRetained) {
        all.push_back(found->second.afterRestart);
      }
    }
  }
  return parts;
}

bool tasksInterleave(const ir::Program& program) {
  std::set<std::uint32_t> priorities;
  for (const ir::Task& task : program.tasks) {
    if (task.trigger != nullptr) {
      return true;
    }
    if (!isPlantsTask(task)) {
      priorities.insert(task.priority);
    }
  }
  return priorities.size() > 1;
}

std::unique_ptr<Model> buildModel(const project::Compilation& compilation,
                                  const std::vector<std::string>& driven, Scheduling scheduling) {
  return ModelBuilder(compilation, driven, scheduling).build();
}

} // namespace stc::verify
