// Runs the scan engine in real time, on the main thread. A higher task interrupts a lower one from a
// timer's signal handler, as on a PLC with one processor; that needs no privilege and no lock.
#pragma once

#include "runtime/core/engine.hpp"
#include "runtime/realtime/scan_views.hpp"
#include "runtime/realtime/statistics.hpp"
#include "runtime/realtime/watchdogs.hpp"
#include "stc/protocol.hpp"

#include <pthread.h>

#include <ctime>
#include <functional>

namespace stc::rt {

/// What surrounds each scan. `depth` is the number of scans that are interrupted at that moment.
class ScanHost {
public:
  ScanHost() = default;
  ScanHost(const ScanHost&) = delete;
  ScanHost& operator=(const ScanHost&) = delete;
  virtual ~ScanHost() = default;

  virtual void beforeScan(std::size_t task, unsigned depth) = 0;
  virtual void afterScan(std::size_t task, unsigned depth) = 0;
  /// Only reads the inputs, for event tasks.
  virtual void pollInputs(unsigned depth) = 0;
  /// In the middle of a slow scan, whatever the state holds.
  virtual void obeyStop() = 0;
  [[nodiscard]] virtual bool hasClientsWaiting() const = 0;
  /// In the middle of a slow scan, while the state shows what completed scans have left.
  virtual void serveDuringScan() = 0;
};

struct TaskReport {
  const Task* task;
  uint64_t overruns;
  Durations scanTime;
  Durations lateness;
  int64_t latenessPercentile99;
};

/// There is one at most. Times are nanoseconds on a clock that starts at 0 and stands still when paused.
class Scheduler {
public:
  explicit Scheduler(ScanHost& host);
  Scheduler(const Scheduler&) = delete;
  Scheduler& operator=(const Scheduler&) = delete;
  ~Scheduler();

  /// Paused at time 0, with every periodic task due. `rt::now` goes on from its present value.
  void restart();
  void pause();
  void resume();
  /// After a fault has cut scans short. Leaves it paused.
  void abandonScans();

  /// For an online change: the clock and the tasks' releases go on in another program, by the tasks' names.
  [[nodiscard]] protocol::Fields saveClock() const;
  void restoreClock(std::span<const std::string> fields);
  /// A switch comes at most this long before a scan is due.
  static constexpr int64_t longestWaitForFirstScan = 50'000'000;

  /// Runs the most urgent task that is due. False when none is.
  bool runNext() { return runNextOf(states_.size()); }
  /// When paused: moves the clock to the next scans, and runs them for as long as `goOn` says.
  void step(const std::function<bool()>& goOn);
  /// Runs a handler of the program, under the watchdog.
  void runHandler(const char* name, void (*handler)());
  /// Tests each SINGLE, after something else than a scan has changed the state.
  void sampleTriggers() { engine_.sampleTriggers(time()); }
  void dropEndedEvents() { engine_.dropEndedEvents(); }
  ScanViews& views() { return views_; }

  /// These two make it the engine's Platform.
  [[nodiscard]] int64_t time() const;
  void scan(const TaskState& state, int64_t start);

  /// The latest value that any scan has seen as `rt::now`.
  [[nodiscard]] int64_t programTime() const { return clockStart_ + clock_; }
  [[nodiscard]] bool hasOnePeriodicTask() const { return states_.size() == 1 && !hasEventTasks(); }
  /// When something is next due.
  [[nodiscard]] int64_t nextDue() const { return nextDueOf(states_.size()); }
  /// The same without the polls of inputs; `never` when only an event can cause a scan.
  [[nodiscard]] int64_t nextScan() const { return engine_.nextDue(states_.size()); }
  [[nodiscard]] int64_t toMonotonic(int64_t time) const { return origin_ + time; }
  /// `never` when no task is periodic.
  [[nodiscard]] int64_t shortestInterval() const { return shortestInterval_; }
  [[nodiscard]] uint64_t scans() const { return scans_; }
  /// As a simulation would number the present cycle. With one task, overruns leave no gaps.
  [[nodiscard]] int64_t cycle() const;
  /// Of all tasks together.
  [[nodiscard]] uint64_t overruns() const;
  [[nodiscard]] TaskReport report(std::size_t task) const;
  [[nodiscard]] bool hasScannedEveryPeriodicTask() const;

  /// The innermost scan is in the task's own code, or was when a fault came.
  [[nodiscard]] bool isInTaskCode() const { return running_ != nullptr; }

  /// These are for any thread.
  [[nodiscard]] const Watchdogs& watchdogs() const { return watchdogs_; }
  [[nodiscard]] bool hasEventTasks() const { return engine_.hasEventTasks(); }
  [[nodiscard]] bool isScanning() const { return watchdogs_.anyIsRunning(); }
  /// Makes a slow scan give way for a moment to the host's clients, a stop and the inputs of event tasks.
  void askForBreak();
  /// Makes the main thread fault if a scan is overdue, or with `regardless`, if one is running at all.
  void interrupt(bool regardless);

  /// Local time minus UTC.
  std::atomic<int64_t> timeZoneOffset = 0;

private:
  struct Statistics {
    Durations scanTime;
    Durations lateness;
    Histogram latenessHistogram;
  };

  static void onPreemptSignal(int signal);
  static void onWatchdogSignal(int signal);

  /// Both consider only the first `count` tasks.
  bool runNextOf(std::size_t count);
  [[nodiscard]] int64_t nextDueOf(std::size_t count) const;

  void pollIfDue(int64_t present);
  void checkStarvation(const TaskState& chosen, int64_t present);
  void runCode(const TaskState& state);
  void preempt();
  void takeBreak();
  /// Runs `work` in the middle of a task's scan, on what completed scans have left in the shared variables.
  template <class Work>
  void interrupting(const TaskState& state, const Work& work);
  void serveClients();
  void armTimer(const TaskState& state) const;
  void setClock(int64_t time, int64_t grain);
  Watchdog& watchdogOf(const TaskState& state) { return watchdogs_.ofTask(engine_.indexOf(state)); }

  ScanHost* host_;
  int64_t shortestInterval_;
  /// Inputs are read this often for event tasks, and such a task runs at most this often.
  int64_t pollInterval_;
  int64_t nextPoll_ = 0;

  std::vector<TaskState> states_;
  Engine engine_;
  Watchdogs watchdogs_;
  ScanViews views_;
  std::vector<Statistics> statistics_;

  int64_t origin_ = 0;
  bool paused_ = true;
  int64_t pausedAt_ = 0;
  /// `rt::now` is their sum.
  int64_t clockStart_ = 0;
  int64_t clock_ = 0;
  uint64_t scans_ = 0;

  pthread_t thread_;
  timer_t timer_{};
  /// The task whose own code is running.
  std::atomic<const TaskState*> running_ = nullptr;
  std::atomic<bool> breakWanted_ = false;
  std::atomic<bool> abandoning_ = false;
};

} // namespace stc::rt
