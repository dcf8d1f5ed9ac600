// Calls. Each runs its callee's body anew, with the caller's terms.
#include "verify/model/executor.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <utility>

namespace stc::verify {
namespace {

constexpr std::ptrdiff_t deepestRecursion = 12;

bool mayFault(const ir::Unit& outside) {
  static const NameSet harmless{"hostCollect",    "hostLog",          "hostSubmit",     "taskOverruns",
                                "timeZoneOffset", "isagrafCharacter", "isagrafCodeAt",  "isagrafSystem",
                                "forceCount",     "overrunCount",     "isRetainFailing"};
  return !outside.isExternal && !harmless.contains(outside.native);
}

bool holdsAddress(const ir::Type& type) {
  return type.isOpen || std::ranges::any_of(leavesOf(type), [](const Leaf& leaf) {
           return ir::innermostElement(leaf.type)->isAddress();
         });
}

} // namespace

bool isPlant(const ir::Unit& unit) {
  return unit.syntax != nullptr && unit.syntax->hasPragma("plant");
}

/// Gives the place of the result.
Executor::Place Executor::call(Expr expression) {
  const ir::Unit& callee = *expression->unit();
  Place self;
  std::vector<Place> arguments;
  for (std::size_t index = 0; index < expression->operands.size(); ++index) {
    const Expr operand = expression->operands[index];
    const ir::Variable* parameter = ir::parameterFor(expression, index);
    if (index == 0 && callee.self != nullptr) {
      self = operand->type->is(ir::TypeKind::Interface) ? follow(value(operand), 4, expression->where)
                                                        : place(operand);
    } else if (parameter == nullptr || parameter->byReference) {
      arguments.push_back(place(operand));
    } else if (parameter->type->isScalar()) {
      const Term given = valueAs(operand, *parameter->type);
      store(arguments.emplace_back(allocate(*parameter->type)), *parameter->type, given);
    } else {
      const Place original = place(operand);
      copy(arguments.emplace_back(allocate(*parameter->type)), &original, *parameter->type);
    }
  }
  Place result = callee.result != nullptr ? allocate(*callee.result->type) : Place();
  if (self.options.size() <= 1 || self.slack > 0) {
    enter(callee, self, arguments, result);
    return result;
  }
  // With one instance at a time, its constants and in-outs are known.
  runBranches(
      self.options.size() - 1, [&](std::size_t index) { return self.options[index].when; },
      [&](std::size_t index) { enter(callee, at(self.options[index].address), arguments, result); });
  return result;
}

void Executor::enter(const ir::Unit& unit, const Place& self, const std::vector<Place>& arguments,
                     const Place& result) {
  if (!path_.isLive) {
    return;
  }
  if (std::ranges::count(frames_, &unit, &Frame::unit) >= deepestRecursion) {
    gap(terms_.truth(true),
        because(fmt::format("the recursion of `{}` is too deep to be followed", unit.name), where_));
    return;
  }
  if (unit.kind == ir::UnitKind::Dispatcher) {
    dispatch(unit, self, arguments, result);
    return;
  }
  const Address frameStart = nextLocal_ = (nextLocal_ / Memory::pageBits + 1) * Memory::pageBits;
  Frame& frame = frames_.emplace_back(Frame{&unit, self});
  for (std::size_t index = 0; index < unit.parameters.size(); ++index) {
    frame.variables[unit.parameters[index]] = arguments.at(index);
  }
  if (unit.result != nullptr) {
    frame.variables[unit.result] = result;
  }
  if (unit.kind == ir::UnitKind::Function && unit.enableOut != nullptr) {
    if (arguments.size() > unit.parameters.size()) {
      frame.variables[unit.enableOut] = arguments.back();
    } else {
      store(variablePlace(*unit.enableOut), *unit.enableOut->type, terms_.truth(true));
    }
  }
  const std::vector<Term> conditions = path_.conditions;
  const bool wasInPlant = std::exchange(isInPlant_, isInPlant_ || isPlant(unit));
  const Location caller = where_;

  run(unit.body);
  joinAll(frame.departures.returns);
  for (const auto& [label, paths] : frame.departures.jumps) {
    for (const Path& path : paths) {
      effects.gaps.push_back(
          {terms_.all(path.conditions), because("jumps repeat too often to be followed", where_)});
    }
  }
  where_ = caller;
  if (unit.isWrittenInCpp()) {
    callOutside(unit, self, arguments, result);
  }

  // Every scan that has entered has returned, unless it has faulted.
  path_.conditions = conditions;
  isInPlant_ = wasInPlant;
  path_.memory.dropFrom(frameStart);
  world_.opaque.dropFrom(frameStart);
  locals_.erase(locals_.lower_bound(frameStart), locals_.end());
  frames_.pop_back();
}

void Executor::dispatch(const ir::Unit& unit, const Place& self, const std::vector<Place>& arguments,
                        const Place& result) {
  if (const ir::Unit* target = unit.onlyTarget()) {
    enter(*target, self, arguments, result);
    return;
  }
  const Term classId = load(self, *world_.program.types.udint);
  runBranches(
      unit.targets.size(),
      [&](std::size_t index) {
        return terms_.same(classId, terms_.number(unit.targets[index].first->classId));
      },
      [&](std::size_t index) {
        if (index < unit.targets.size()) {
          enter(*unit.targets[index].second, self, arguments, result);
        } else {
          fault(terms_.truth(true));
        }
      });
}

/// C++ may leave anything in its result, its instance, and what it is passed as a place.
void Executor::callOutside(const ir::Unit& unit, const Place& self, const std::vector<Place>& arguments,
                           const Place& result) {
  if (unit.native == "isagrafTruncate") {
    const ir::Type& type = *unit.result->type;
    store(result, type,
          terms_.make(Kind::RealRound, sortOf(type), {load(arguments.at(0), type)}, {}, towardZero));
    return;
  }
  if (unit.native == "calendarTime") {
    const ir::Type& type = *unit.result->type;
    const Term reading = unknown(type, because("the date and the time of day are not modelled", where_));
    store(result, type, calendarReadings_.try_emplace(&unit, reading).first->second);
    return;
  }
  const std::string reason = because(fmt::format("`{}` is written in C++", unit.name), where_);
  const auto overwrite = [&](const Place& place, const ir::Type& type) {
    type.isScalar() ? store(place, type, unknown(type, reason)) : blur(place, type, reason);
  };
  bool isUnbounded =
      (unit.isExternal && world_.externalsReachState) || (unit.self != nullptr && holdsAddress(*unit.self));
  for (std::size_t index = 0; index < unit.parameters.size(); ++index) {
    const ir::Variable& parameter = *unit.parameters[index];
    isUnbounded = isUnbounded || holdsAddress(*parameter.type);
    if (parameter.byReference && !parameter.type->isOpen) {
      overwrite(arguments[index], *parameter.type);
    }
  }
  if (unit.self != nullptr) {
    overwrite(self, *unit.self);
  }
  if (unit.result != nullptr) {
    overwrite(result, *unit.result->type);
  }
  if (mayFault(unit)) {
    fault(terms_.unknown(Sort::Bool, {}, reason));
  }
  gap(terms_.truth(isUnbounded), reason + ", and may write any variable");
}

Term Executor::isInstance(Expr expression) {
  const Term pointer = value(expression->address());
  const auto hasClass = [&] {
    const Term classId = load(follow(pointer, 4, expression->where), *world_.program.types.udint);
    Term any = terms_.truth(false);
    for (const ir::Type* block : world_.program.structures) {
      if (block->classId != 0 && ir::derivesFrom(*block, *expression->namedType())) {
        any = terms_.either(any, terms_.same(classId, terms_.number(block->classId)));
      }
    }
    return any;
  };
  return select(
      terms_.same(pointer, terms_.number(0)), [&] { return terms_.truth(false); }, hasClass);
}

} // namespace stc::verify
