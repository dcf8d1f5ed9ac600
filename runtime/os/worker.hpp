// Threads that work beside the scan without ever making it wait.
#pragma once

#include "runtime/shared/clock.hpp"

#include <semaphore.h>

#include <array>
#include <atomic>
#include <csignal>
#include <cstdint>
#include <functional>
#include <thread>

namespace stc::os {

inline constexpr std::array crashSignals{SIGSEGV, SIGBUS, SIGFPE, SIGILL, SIGABRT, SIGTRAP, SIGSYS};

/// Wakes a waiting thread. Posting never blocks, and is safe in a signal handler.
class Semaphore {
public:
  Semaphore() { sem_init(&semaphore_, 0, 0); }
  Semaphore(const Semaphore&) = delete;
  Semaphore& operator=(const Semaphore&) = delete;
  ~Semaphore() { sem_destroy(&semaphore_); }

  void post() { sem_post(&semaphore_); }
  void wait();
  /// Returns at a post, at a signal, or at that monotonic time.
  void waitUntil(int64_t deadline);

private:
  sem_t semaphore_{};
};

/// A thread that receives no signal but those of its own crashes. Destroying it stops and joins it.
class Worker {
public:
  Worker() = default;
  Worker(const Worker&) = delete;
  Worker& operator=(const Worker&) = delete;
  ~Worker() { stop(); }

  void start(std::function<void()> body);
  void stop();
  void wake() { wakeUp_.post(); }

  /// For the body. Sleeps for at most that long, and returns false once it should end.
  bool pause(int64_t nanoseconds);
  [[nodiscard]] pthread_t handle() { return thread_.native_handle(); }

private:
  Semaphore wakeUp_;
  std::atomic<bool> stopping_ = false;
  std::thread thread_;
};

} // namespace stc::os
