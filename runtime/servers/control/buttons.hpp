// Momentary buttons. The PLC lets go of each by itself, so none stays on when its client dies.
#pragma once

#include "runtime/realtime/controller.hpp"

namespace stc::rt {

/// Belongs to the control socket's thread.
class Buttons {
public:
  explicit Buttons(Controller& controller) : controller_(&controller) {}

  /// Gives a BOOL a value, and the opposite one after `duration`. For a button that is held already, only
  /// the time changes. Returns whether it was not held. Throws an Error when the write is refused.
  bool hold(const Write& pressed, int64_t duration);
  /// Lets go of those whose time is over.
  void releaseDue();
  [[nodiscard]] bool isAnyHeld() const { return !held_.empty(); }
  /// For the main thread. It is true from before a press reaches the state.
  [[nodiscard]] bool mayBeHeld() const { return mayBeHeld_; }

private:
  struct Held {
    Write release;
    /// Monotonic times.
    int64_t pressedAt = 0;
    int64_t releaseAt = 0;
  };

  Controller* controller_;
  std::vector<Held> held_;
  std::atomic<bool> mayBeHeld_ = false;
};

} // namespace stc::rt
