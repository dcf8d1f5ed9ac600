// Works out beforehand how the old state goes into the new one, so that the switch itself is quick.
#pragma once

#include "runtime/change/report.hpp"
#include "runtime/change/type_match.hpp"

namespace stc::rt {

/// One variable, in the old state and in the new.
struct SlotPair {
  Slot before;
  Slot after;
};

struct TransferPlan {
  struct Copy {
    uint32_t from;
    uint32_t to;
    uint32_t size;
  };

  struct Pointer : SlotPair {
    /// An in-out, which the next call sets again.
    bool isScratch = false;
    /// Its last old value, and what that became.
    uint32_t lastBefore = 0;
    uint32_t lastAfter = 0;
  };

  /// The change is refused while both of these old BOOLs are set.
  struct ChartGuard {
    uint32_t running;
    uint32_t step;
    std::string reason;
  };

  /// The rest is done after these.
  std::vector<Copy> copies;
  /// Single bits, and values whose type has changed.
  std::vector<SlotPair> conversions;
  std::vector<Pointer> pointers;
  /// Where the old state may have an address that is not known to be one.
  std::vector<uint32_t> hiddenAddresses;
  std::vector<ChartGuard> chartGuards;
  /// The globals, programs and located variables that are in both programs.
  std::vector<SlotPair> roots;
};

/// The old program's state must be at hand, and this one's must have its initial values.
TransferPlan planTransfer(TypeMatcher& types, ChangeReport& report);

} // namespace stc::rt
