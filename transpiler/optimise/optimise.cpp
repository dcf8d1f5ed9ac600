#include "optimise/optimise.hpp"

#include "optimise/rewrites.hpp"

namespace stc::optimise {

void optimise(Program& program) {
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
  }
  // Shared code no longer shows which variables it writes, so this comes after all that asks.
  for (Unit* unit : units) {
    Scope scope{*unit, {program, unit}, writes};
    shareBranches(scope);
  }
}

} // namespace stc::optimise
