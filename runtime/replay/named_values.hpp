// Finds the names of what lies at a place in the state.
#pragma once

#include "runtime/state/variable.hpp"

namespace stc::rt {

/// Every single value, hidden ones too, in order of offset.
const std::vector<Variable>& allValues();
/// Those of them that share a bit with the slot.
std::vector<const Variable*> valuesOverlapping(const Slot& slot);
/// What lies after them is the memory that __NEW gives.
uint32_t endOfVariables();

/// The first value that differs between the state and a copy of it, as a sentence; empty when none does.
std::string firstDifferenceFrom(const unsigned char* recorded);

} // namespace stc::rt
