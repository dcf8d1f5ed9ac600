// Lets other threads have a piece of work done on the main thread, while no scan is running.
// They wait for it; it never waits for them.
#pragma once

#include "runtime/os/worker.hpp"

namespace stc::rt {

class Mailbox {
public:
  /// Returns once `work` has run. False when the PLC is ending, or `work` faulted. `work` must be
  /// short, and must not allocate or throw. `wake` is posted to once the work is queued.
  bool execute(const std::function<void()>& work, os::Semaphore* wake);
  [[nodiscard]] bool hasNewWork() const { return posted_ != nullptr; }

  /// The rest is for the main thread.
  [[nodiscard]] bool hasWork() const { return batch_ != nullptr || posted_ != nullptr; }
  void serve();
  /// From within a piece of work: nothing that waits behind it is done.
  void suspend() { isSuspended_ = true; }
  /// After a fault: gives up the work that it cut short.
  void abandonCurrent();
  /// Refuses what is waiting, and all that comes later.
  void close();

private:
  struct Job {
    const std::function<void()>* work = nullptr;
    Job* next = nullptr;
    std::atomic<bool> succeeded = false;
    os::Semaphore done;
  };

  void finishFirst(bool succeeded);

  /// A stack; `&closed_` once closed.
  std::atomic<Job*> posted_ = nullptr;
  Job closed_;
  /// Taken from the stack, and not finished yet.
  Job* batch_ = nullptr;
  bool working_ = false;
  bool isSuspended_ = false;
};

} // namespace stc::rt
