// Finds the integers in which a program keeps addresses, as in `where := ADR(level);` with a DWORD. An online
// change cannot tell what such an address is meant for, so it must not move its target.
#pragma once

#include "ir/program.hpp"

#include <unordered_set>

namespace stc::ir {

using VariableSet = std::unordered_set<const Variable*>;

/// The integers, and arrays of them, that an address may reach or that may be turned into one.
VariableSet integersHoldingAddresses(const std::vector<Unit*>& units);

} // namespace stc::ir
