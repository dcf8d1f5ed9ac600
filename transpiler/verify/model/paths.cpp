// The executor's paths: splitting them at a condition, and merging them again.
#include "verify/model/executor.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <utility>

namespace stc::verify {

Executor::Executor(const Surroundings& surroundings, Memory memory, Term now)
    : world_(surroundings), terms_(surroundings.terms), now_(now), path_{{}, std::move(memory)} {
  world_.opaque.dropFrom(nextLocal_);
}

Term Executor::runEntry(const ir::Unit* entry, Term condition) {
  if (entry == nullptr) {
    return nullptr;
  }
  calendarReadings_.clear();
  const Place result = entry->result != nullptr ? allocate(*entry->result->type) : Place();
  branch(
      condition, [&] { enter(*entry, {}, {}, result); }, [] {});
  // The scans that have faulted go on with any values. So a property does not depend on unrelated faults.
  path_.conditions.clear();
  path_.isLive = true;
  property_ = 0;
  return entry->result != nullptr ? load(result, *entry->result->type) : nullptr;
}

Term Executor::reached() {
  return path_.isLive ? terms_.all(path_.conditions) : terms_.truth(false);
}

Term Executor::decided(Term condition) {
  if (condition->isConstant()) {
    return condition;
  }
  const Term opposite = terms_.negation(condition);
  for (const Term known : path_.conditions) {
    if (known == condition || known == opposite) {
      return terms_.truth(known == condition);
    }
  }
  return condition;
}

void Executor::assume(Term condition) {
  condition = decided(condition);
  if (condition->isFalse()) {
    path_.isLive = false;
  } else if (!condition->isTrue()) {
    path_.conditions.push_back(condition);
  }
}

Executor::Path Executor::split(Term condition) {
  Path rest = path_;
  assume(condition);
  Path taken = std::exchange(path_, std::move(rest));
  assume(terms_.negation(condition));
  return taken;
}

/// What the two have in common is left out of the choices, which keeps a value independent of it.
void Executor::join(Path other) {
  if (!other.isLive || !path_.isLive) {
    if (other.isLive) {
      path_ = std::move(other);
    }
    return;
  }
  std::vector<Term>& conditions = path_.conditions;
  const auto [ownRest, otherRest] = std::ranges::mismatch(conditions, other.conditions);
  const Term own = terms_.all({ownRest, conditions.end()});
  const Term theirs = terms_.all({otherRest, other.conditions.end()});
  const bool isShorter = conditions.size() <= other.conditions.size();
  path_.memory.merge(terms_, isShorter ? own : terms_.negation(theirs), other.memory);
  conditions.erase(ownRest, conditions.end());
  assume(terms_.either(own, theirs));
}

/// The last to leave is the nearest, so the conditions cancel in pairs.
void Executor::joinAll(std::vector<Path>& others) {
  for (; !others.empty(); others.pop_back()) {
    join(std::move(others.back()));
  }
}

void Executor::branch(Term condition, const std::function<void()>& whenTrue,
                      const std::function<void()>& whenFalse) {
  condition = decided(condition);
  if (condition->isConstant()) {
    condition->isTrue() ? whenTrue() : whenFalse();
    return;
  }
  Path other = split(terms_.negation(condition));
  whenTrue();
  std::swap(path_, other);
  whenFalse();
  join(std::move(other));
}

void Executor::fault(Term condition) {
  condition = decided(condition);
  if (condition->isFalse() || !path_.isLive) {
    return;
  }
  const Term happens = terms_.both(reached(), condition);
  if (property_ == 0) {
    effects.faults.push_back(happens);
    path_.isLive = !condition->isTrue();
  } else if (!world_.program.properties.at(property_ - 1).isGoal) {
    effects.failures[property_].push_back(happens);
  }
}

void Executor::gap(Term condition, std::string reason) {
  if (const Term happens = terms_.both(reached(), condition); !happens->isFalse()) {
    effects.gaps.push_back({happens, std::move(reason)});
  }
}

Term Executor::unknown(const ir::Type& type, std::string reason) {
  if (!type.isScalar() || type.is(ir::TypeKind::Void)) {
    return terms_.number(0);
  }
  return terms_.unknown(sortOf(type), storageRange(type), std::move(reason));
}

std::string Executor::because(std::string_view what, Location where) const {
  const bool isUsers = frames_.empty() || frames_.back().unit->scope == nullptr ||
                       !syntax::isBuiltIn(frames_.back().unit->scope->origin);
  where = isUsers && where.file != nullptr ? where : where_;
  return where.file == nullptr ? std::string(what)
                               : fmt::format("{} ({}:{})", what, where.file->path, where.line);
}

} // namespace stc::verify
