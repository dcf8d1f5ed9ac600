// The steps in which a cold start differs from taking a running program's place.
#pragma once

#include "runtime/realtime/controller.hpp"

namespace stc::rt {

/// Its functions are called in this order. Any of them may throw an Error, or end the process.
class Start {
public:
  Start() = default;
  Start(const Start&) = delete;
  Start& operator=(const Start&) = delete;
  virtual ~Start() = default;

  /// Before the drivers are opened. It may add retired pins to the choice.
  virtual void checkWiring(IoChoice& choice) = 0;
  /// Null when the program is in charge from the first.
  virtual Trial* trial() { return nullptr; }
  /// In place of the rest, when the initial values have faulted.
  virtual void reportFault(const FaultReport& fault) = 0;
  /// When the state has its initial values. `retainer` may be null.
  virtual void prepareState(Io& io, Retainer* retainer) = 0;
  /// For the control socket; see `ChangeOrder::forces`.
  [[nodiscard]] virtual std::span<const std::string> forces() const { return {}; }
  /// The recorder's thread opens a file that this leaves alone.
  virtual void openRecording(FlightRecorder& /*recorder*/) {}
  /// Last before the scans. No thread may start after `claimRealTime`, since it would inherit the priority.
  /// `writeFiles` is called, on any thread, once no other process writes the retain file and the recording.
  virtual void begin(Controller& controller, const std::function<void()>& claimRealTime,
                     std::function<void()> writeFiles) = 0;
  /// After the scans, and before the things that `writeFiles` uses are destroyed.
  virtual void finish() {}

  /// An exception has ended the run, at whichever step. If this returns, the exception goes on.
  virtual void giveUp(const char* /*reason*/) {}
};

} // namespace stc::rt
