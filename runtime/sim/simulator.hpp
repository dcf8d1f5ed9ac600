// Runs the scan engine on a virtual clock.
#pragma once

#include "runtime/core/engine.hpp"
#include "runtime/os/guard.hpp"

#include <csignal>
#include <vector>

namespace stc::rt {

/// A timer on processor time counts this up; each cycle sets it back.
inline volatile std::sig_atomic_t ticksWithoutCycle = 0;

/// Its functions call generated code, so they belong inside `guarded`.
class Simulator {
public:
  Simulator();
  Simulator(const Simulator&) = delete;
  Simulator& operator=(const Simulator&) = delete;

  /// A fresh state, at cycle 0 and time 0.
  void reset();
  /// One cycle: the tasks that are due, by priority, then the invariants. Afterwards `rt::now` is
  /// one tick later, the time of the next cycle. Moving `rt::now` on between cycles is fine.
  void scan();
  /// The same, but `platform` runs each task, and its `runHandler` the first-scan handler.
  void scanOn(Platform auto& platform);
  /// The cycle that is running, or else the next to run.
  [[nodiscard]] int64_t cycle() const { return cycle_; }

  /// After a fault: the cycle's tasks had all run, and it was an invariant that failed.
  [[nodiscard]] bool stoppedAtInvariant() const { return checking_; }

private:
  void endCycle();

  std::vector<TaskState> tasks_;
  Engine engine_;
  volatile bool checking_ = false;
  int64_t cycle_ = 0;
};

inline void Simulator::scan() {
  ticksWithoutCycle = 0;
  if (cycle_ == 0 && program.onFirstScan != nullptr) {
    program.onFirstScan();
  }
  engine_.runCycle(cycle_ * program.tick);
  endCycle();
}

void Simulator::scanOn(Platform auto& platform) {
  ticksWithoutCycle = 0;
  if (cycle_ == 0) {
    platform.runHandler(program.onFirstScan);
  }
  engine_.sampleTriggers(platform.time());
  while (engine_.runNext(platform, platform.time(), tasks_.size())) {
  }
  endCycle();
}

inline void Simulator::endCycle() {
  if (program.checkInvariants != nullptr) {
    checking_ = true;
    program.checkInvariants();
    checking_ = false;
  }
  ++cycle_;
  now += program.tick;
}

inline constexpr int64_t defaultScanLimit = 5'000'000'000;

/// From now on, guarded code that uses this many nanoseconds of processor time without starting a
/// cycle, or a reset, faults.
void limitProcessorTime(int64_t limit = defaultScanLimit);

} // namespace stc::rt
