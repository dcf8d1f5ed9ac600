// The optimisations, one to a file. Each works on one unit, and asks `WriteAnalysis` what may change a
// variable.
#pragma once

#include "ir/builder.hpp"
#include "ir/walk.hpp"
#include "ir/writes.hpp"

namespace stc::optimise {

using namespace ir;

/// What a rewrite works on.
struct Scope {
  Unit& unit;
  Builder builder;
  WriteAnalysis& writes;
};

void callDirectly(Scope& scope);
void removeDeadCode(Scope& scope);
void borrowInputs(Scope& scope);
void holdLocalStrings(Scope& scope);
void measureStrings(Scope& scope);
void concatenateInPlace(Scope& scope);
void countLoops(Scope& scope);
void latchWithoutBranches(Scope& scope);
void flattenBranches(Scope& scope);
void shareBranches(Scope& scope);

} // namespace stc::optimise
