// Does on a thread of its own the chores that may block: the trace, notes, and the time zone.
#pragma once

#include "runtime/realtime/controller.hpp"
#include "runtime/sim/trace.hpp"

namespace stc::rt {

class Reporter {
public:
  /// Before the controller runs.
  Reporter(Controller& controller, std::optional<Trace> trace);

  /// After it has run. Prints the rest, and returns `status`, or a failure if the trace is incomplete.
  /// When standard output is blocked and a signal has asked the PLC to end, it ends the process instead.
  Exit finish(Exit status);

private:
  void followTimeZone();
  void printTrace(bool last);

  Controller* controller_;
  std::optional<Trace> trace_;
  std::optional<Sampler> sampler_;
  bool complete_ = true;
  std::atomic<bool> ending_ = false;
  std::atomic<bool> ended_ = false;
  os::Worker worker_;
};

} // namespace stc::rt
