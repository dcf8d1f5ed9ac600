#include "optimise/optimise.hpp"

#include "optimise/rewrites.hpp"

#include <unordered_map>

namespace stc::optimise {
namespace {

/// Up to this many calls, a processor predicts the branches of each, and they cost less than they save.
constexpr std::size_t mostPredictedCalls = 32;

std::vector<Unit*> oftenCalledLibraryBlocks(const Program& program) {
  std::vector<Unit*> blocks;
  std::unordered_map<const Unit*, std::size_t> calls;
  for (const Unit* unit : reachableFrom(program.entries())) {
    if (unit->isWatchedCopy) {
      continue;
    }
    forEachExpression(unit->body, [&](Expr node) {
      Unit* callee = node->is(Op::Call) ? node->unit() : nullptr;
      if (callee != nullptr && callee->kind == UnitKind::Body &&
          callee->scope->origin < syntax::Origin::UserLibrary && calls[callee]++ == mostPredictedCalls) {
        blocks.push_back(callee);
      }
    });
  }
  return blocks;
}

} // namespace

void optimise(Program& program, bool forDebugger) {
  WriteAnalysis writes;
  // Callees come first, so that a caller sees which of them have become empty.
  std::vector<Unit*> units = reachableFrom(program.allUnits());
  std::erase_if(units, [](const Unit* unit) { return unit->isWatchedCopy; });
  for (Unit* unit : units) {
    Scope scope{*unit, {program, unit}, writes};
    callDirectly(scope);
    removeDeadCode(scope);
    findCallees(*unit);
  }
  for (Unit* unit : units) {
    Scope scope{*unit, {program, unit}, writes};
    countLoops(scope);
    borrowInputs(scope);
    holdLocalStrings(scope);
    measureStrings(scope);
    concatenateInPlace(scope);
    if (!forDebugger) {
      latchWithoutBranches(scope);
    }
  }
  for (Unit* unit : forDebugger ? std::vector<Unit*>() : oftenCalledLibraryBlocks(program)) {
    Scope scope{*unit, {program, unit}, writes};
    flattenBranches(scope);
  }
  // Shared code no longer shows which variables it writes, so this comes after all that asks.
  for (Unit* unit : units) {
    Scope scope{*unit, {program, unit}, writes};
    shareBranches(scope);
  }
}

} // namespace stc::optimise
