// The outputs in the state. Clients must see there what the pins have, and a scan what the program left.
#pragma once

#include "runtime/state/bit_mask.hpp"
#include "runtime/state/selection.hpp"
#include "runtime/state/write_check.hpp"

#include <atomic>

namespace stc::rt {

/// Only the constructor allocates.
class Outputs {
public:
  Outputs();

  /// For any thread.
  [[nodiscard]] bool include(const Slot& slot) const { return mask_.touches(slot); }
  [[nodiscard]] const Selection& selection() const { return selection_; }
  [[nodiscard]] bool hasDeferredWrites() const { return hasDeferred_; }

  /// Every output stays safe until the tasks that write it have scanned again, since the program's value may
  /// stem from before an interlock opened. It is so at first.
  void holdAllSafe();
  void noteScanOf(std::size_t task);
  /// After an online change: those of the outputs that the old program has driven are not held this time.
  void exempt(std::vector<bool> outputs);
  [[nodiscard]] bool holdsAnySafe() const { return !heldBits_.empty(); }
  [[nodiscard]] const BitMask& heldBits() const { return heldBits_; }

  /// Sets the program's values aside while any output is held safe. Returns whether one is.
  bool showSafeValues();
  void showProgramValues();
  /// A copy of the selection, as `showSafeValues` last set it aside.
  [[nodiscard]] const Bytes& programValues() const { return programValues_; }

  /// Keeps a write out of the state until the next scan starts, so that it cannot reach a pin before the
  /// program's interlocks have seen it.
  void defer(const Write& write);
  [[nodiscard]] bool isDeferred(const Slot& slot) const { return deferredBits_.touches(slot); }
  [[nodiscard]] const BitMask& deferredBits() const { return deferredBits_; }
  void storeDeferredWrites() const { deferredBits_.copy(deferredValues_.data(), program.state); }
  void dropDeferredWrites();

private:
  void updateHeldBits();
  [[nodiscard]] bool isHeld(std::size_t output) const;

  Selection selection_;
  BitMask mask_;
  Bytes programValues_;
  bool showsSafeValues_ = false;

  /// For each output, the tasks that write it; for each task, whether it has scanned since `holdAllSafe`.
  std::vector<std::vector<std::size_t>> writers_;
  std::vector<bool> hasScanned_;
  std::vector<bool> isExempt_;

  /// These four are laid out like the start of the state.
  Bytes safeValues_;
  BitMask heldBits_;
  Bytes deferredValues_;
  BitMask deferredBits_;
  std::atomic<bool> hasDeferred_ = false;
};

} // namespace stc::rt
