// Carries over what __NEW has made. Each block keeps its address, so its type must keep its layout.
//
// A block does not record its type. That is learnt from the pointers that lead to it.
#pragma once

#include "runtime/change/pointer_map.hpp"

namespace stc::rt {

/// Copies this program's state, without the part of its arena that has never been used.
void copyStateTo(unsigned char* copy);

class ArenaTransfer {
public:
  /// The new state must have its initial values.
  ArenaTransfer(TypeMatcher& types, PointerMap& map, const TransferPlan& plan, ChangeReport& report);

  void run();

private:
  /// A type that the old program allocates, and the one of its name; that is null when it is gone.
  struct Class {
    const Type* before;
    const Type* after;
  };

  void refuseNewAllocations();
  [[nodiscard]] bool isLive(std::size_t granule) const;
  [[nodiscard]] uint32_t sizeOfBlock(std::size_t granule) const;
  void reach(Address address, const Type& pointer);
  void adjustReachedBlocks();
  void adjustBlock(std::size_t granule, const Class& kind);
  void adjust(const Type& before, const Type& after, uint32_t offset, bool isHidden);
  void checkUnknownBlock(std::size_t granule);
  void checkHiddenAddress(uint32_t offset);
  [[nodiscard]] bool keepsLayout(const Class& kind) const;
  void refuseClass(const Class& kind);

  TypeMatcher* types_;
  const Program* old_;
  PointerMap* map_;
  const TransferPlan* plan_;
  ChangeReport* report_;
  std::vector<Class> classes_;
  /// False when a plain copy is all that is needed.
  bool needsVisit_ = false;

  /// Of one run, by the first granule of a block.
  std::vector<bool> isReached_;
  std::vector<std::pair<std::size_t, const Class*>> pending_;
};

} // namespace stc::rt
