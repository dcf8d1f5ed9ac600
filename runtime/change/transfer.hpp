// Carries the old program's state into this one's, by name.
#pragma once

#include "runtime/change/arena_transfer.hpp"
#include "runtime/state/saved_variable.hpp"

namespace stc::rt {

class StateTransfer {
public:
  /// Makes the plan. `old.state` is a copy of the old state, and this program's has its initial values.
  StateTransfer(const Program& old, ChangeReport& report);

  /// Takes what that copy holds now, and refuses in the report what cannot be taken. It may be run again,
  /// which is then quicker: the first run has touched the memory and followed the pointers.
  void run();

private:
  void convert(const SlotPair& value);
  void carry(TransferPlan::Pointer& pointer);

  const Program* old_;
  ChangeReport* report_;
  TypeMatcher types_;
  TransferPlan plan_;
  PointerMap map_;
  ArenaTransfer arena_;
  /// The value that was converted last, and its type.
  SavedVariable saved_;
  const Type* savedType_ = nullptr;
};

} // namespace stc::rt
