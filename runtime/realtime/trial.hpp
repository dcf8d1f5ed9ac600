// A program that is to replace a running one is on trial until its first outputs are written.
#pragma once

#include "runtime/core/fault.hpp"

#include <functional>

namespace stc::rt {

class Trial {
public:
  Trial() = default;
  Trial(const Trial&) = delete;
  Trial& operator=(const Trial&) = delete;
  virtual ~Trial() = default;

  /// Has the first outputs written, and so ends the old program. If that has given up waiting and scans
  /// again, this process ends instead.
  virtual void pass(const std::function<void()>& writeOutputs) = 0;
  /// Ends the process, and the old program goes on.
  [[noreturn]] virtual void fail(const FaultReport& fault) = 0;
};

} // namespace stc::rt
