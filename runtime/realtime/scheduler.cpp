#include "runtime/realtime/scheduler.hpp"

#include "runtime/os/error.hpp"
#include "runtime/os/guard.hpp"
#include "runtime/os/signals.hpp"

#include <cassert>

namespace stc::rt {
namespace {

using os::monotonic;

/// In place of `never`, for times that others are added to.
constexpr int64_t farFuture = never / 2;

Scheduler* theScheduler = nullptr;

int64_t shortestTaskInterval() {
  int64_t shortest = never;
  for (const Task& task : program.tasks) {
    shortest = task.interval > 0 ? std::min(shortest, task.interval) : shortest;
  }
  return shortest;
}

} // namespace

Scheduler::Scheduler(ScanHost& host)
    : host_(&host), shortestInterval_(shortestTaskInterval()),
      pollInterval_(std::min(shortestInterval_, 10 * os::millisecond)), states_(program.tasks.count),
      engine_(program.tasks, states_, pollInterval_), views_(states_, pollInterval_),
      statistics_(states_.size()), thread_(pthread_self()) {
  assert(theScheduler == nullptr);
  theScheduler = this;
  onSignal(watchdogSignal(), onWatchdogSignal);
  onSignal(preemptSignal(), onPreemptSignal);
  setBlocked(preemptSignal(), true);
  sigevent event{};
  event.sigev_notify = SIGEV_THREAD_ID;
  event.sigev_signo = preemptSignal();
  event._sigev_un._tid = gettid();
  if (timer_create(CLOCK_MONOTONIC, &event, &timer_) != 0) {
    throw Error("cannot create the timer for tasks: " + describeErrno(errno));
  }
}

Scheduler::~Scheduler() {
  timer_delete(timer_);
  onSignal(watchdogSignal(), SIG_IGN);
  onSignal(preemptSignal(), SIG_IGN);
  theScheduler = nullptr;
}

void Scheduler::restart() {
  engine_.restart();
  watchdogs_.clear();
  for (Statistics& statistics : statistics_) {
    statistics = {};
  }
  paused_ = true;
  pausedAt_ = 0;
  nextPoll_ = 0;
  clockStart_ = now;
  clock_ = 0;
  scans_ = 0;
  setClock(0, program.tick);
}

void Scheduler::pause() {
  pausedAt_ = time();
  paused_ = true;
}

void Scheduler::resume() {
  origin_ = monotonic() - time();
  paused_ = false;
}

void Scheduler::abandonScans() {
  running_ = nullptr;
  abandoning_ = false;
  views_.abandon();
  watchdogs_.clear();
  pause();
}

int64_t Scheduler::time() const {
  return paused_ ? pausedAt_ : monotonic() - origin_;
}

int64_t Scheduler::cycle() const {
  return hasOnePeriodicTask() ? std::max<int64_t>(static_cast<int64_t>(scans_) - 1, 0)
                              : clock_ / program.tick;
}

/// The program sees the moment at which a scan was meant to start, as in a simulation, not its jitter.
void Scheduler::setClock(int64_t time, int64_t grain) {
  clock_ = std::max(clock_, time - time % grain);
  now = programTime();
  scanContext.timeZoneOffset = timeZoneOffset;
  scanContext.calendarOffset = os::utc() + scanContext.timeZoneOffset - now;
}

int64_t Scheduler::nextDueOf(std::size_t count) const {
  return std::min(engine_.nextDue(count), hasEventTasks() ? nextPoll_ : farFuture);
}

void Scheduler::pollIfDue(int64_t present) {
  if (hasEventTasks() && nextPoll_ <= present) {
    nextPoll_ = boundaryAfter(present, pollInterval_);
    setClock(present, pollInterval_);
    host_->pollInputs(views_.depth());
    engine_.sampleTriggers(present);
  }
}

bool Scheduler::runNextOf(std::size_t count) {
  const int64_t present = time();
  pollIfDue(present);
  return engine_.runNext(*this, present, count);
}

/// It leaves out an interrupted task's equals and those below it, which wait for that task.
void Scheduler::checkStarvation(const TaskState& chosen, int64_t present) {
  const auto interrupted =
      std::ranges::find_if(states_, [&](const TaskState& state) { return watchdogOf(state).isRunning(); });
  const std::size_t count = interrupted == states_.end() ? states_.size() : interrupted->higher;
  for (const TaskState& state : std::span(states_).first(count)) {
    if (&state != &chosen && state.due <= present) {
      watchdogOf(state).notePassedOver(present);
    } else {
      watchdogOf(state).noteNotWaiting();
    }
  }
}

void Scheduler::scan(const TaskState& state, int64_t start) {
  checkStarvation(state, start);
  Statistics& statistics = statistics_[engine_.indexOf(state)];
  const int64_t began = monotonic();
  watchdogOf(state).start(began);
  if (!paused_) {
    statistics.lateness.add(start - state.due);
    statistics.latenessHistogram.add(statistics.lateness.last);
  }
  setClock(start, program.tick);
  ++scans_;

  host_->beforeScan(engine_.indexOf(state), views_.depth());
  runCode(state);
  // The supervisor only looks now and then, and a scan that took too long must not reach the outputs.
  watchdogs_.faultIfExpired();
  host_->afterScan(engine_.indexOf(state), views_.depth());

  watchdogOf(state).end();
  statistics.scanTime.add(monotonic() - began);
}

void Scheduler::runCode(const TaskState& state) {
  const std::size_t index = engine_.indexOf(state);
  const bool preemptible = state.higher > 0;
  const bool copies = views_.isWorthCopying(index, statistics_[index].scanTime.longest > Watchdogs::slowScan);
  if (preemptible || copies) {
    views_.begin(index);
  }
  running_ = &state;
  if (preemptible) {
    armTimer(state);
    setBlocked(preemptSignal(), false);
  }
  if (copies) {
    views_.copyOwnVariables(index);
  }
  callEntry(state.task->scan);
  if (preemptible) {
    setBlocked(preemptSignal(), true);
  }
  running_ = nullptr;
  if (preemptible || copies) {
    views_.finish();
  }
}

template <class Work>
void Scheduler::interrupting(const TaskState& state, const Work& work) {
  const int64_t itsNow = now;
  const ScanContext itsContext = scanContext;
  watchdogOf(state).interruptedIn = RunningLoop::current;
  RunningLoop::current = nullptr;
  views_.suspend();
  work();
  views_.resume();
  RunningLoop::current = std::exchange(watchdogOf(state).interruptedIn, nullptr);
  scanContext = itsContext;
  now = itsNow;
}

void Scheduler::preempt() {
  const TaskState* lower = running_.exchange(nullptr);
  if (lower == nullptr) {
    return;
  }
  if (!paused_ && nextDueOf(lower->higher) <= time()) {
    interrupting(*lower, [&] {
      while (!paused_ && runNextOf(lower->higher)) {
      }
      // The supervisor's signal may keep arriving during the higher tasks' scans.
      if (breakWanted_ && watchdogOf(*lower).isSlow(monotonic())) {
        serveClients();
      }
    });
  }
  armTimer(*lower);
  running_ = lower;
}

void Scheduler::takeBreak() {
  const TaskState* state = running_.exchange(nullptr);
  if (state == nullptr) {
    return;
  }
  host_->obeyStop();
  if (views_.isCopied(engine_.indexOf(*state)) && watchdogOf(*state).isSlow(monotonic())) {
    interrupting(*state, [this] {
      if (!paused_) {
        pollIfDue(time());
      }
      serveClients();
    });
    armTimer(*state);
  }
  running_ = state;
}

void Scheduler::serveClients() {
  breakWanted_ = false;
  if (host_->hasClientsWaiting() && views_.canServeClients()) {
    now = programTime();
    views_.swapOwnVariables();
    host_->serveDuringScan();
    views_.swapOwnVariables();
  }
}

void Scheduler::armTimer(const TaskState& state) const {
  if (!paused_ && state.higher > 0) {
    const itimerspec schedule{.it_value = os::toTimespec(toMonotonic(nextDueOf(state.higher)))};
    timer_settime(timer_, TIMER_ABSTIME, &schedule, nullptr);
  }
}

void Scheduler::step(const std::function<bool()>& goOn) {
  assert(paused_);
  const uint64_t before = scans_;
  const auto isPeriodic = [](const TaskState& state) { return state.task->interval > 0 && !state.level; };
  do {
    pausedAt_ = std::max(pausedAt_, nextDue());
    while (goOn() && runNext()) {
    }
  } while (goOn() && scans_ == before && std::ranges::any_of(states_, isPeriodic));
}

void Scheduler::runHandler(const char* name, void (*handler)()) {
  if (handler != nullptr) {
    Watchdog& watchdog = watchdogs_.ofHandler(name);
    watchdog.start(monotonic());
    callEntry(handler);
    watchdog.end();
  }
}

uint64_t Scheduler::overruns() const {
  uint64_t count = 0;
  for (const TaskState& state : states_) {
    count += state.overruns;
  }
  return count;
}

TaskReport Scheduler::report(std::size_t task) const {
  const Statistics& statistics = statistics_[task];
  return {states_[task].task, states_[task].overruns, statistics.scanTime, statistics.lateness,
          statistics.latenessHistogram.percentile(99)};
}

bool Scheduler::hasScannedEveryPeriodicTask() const {
  return std::ranges::all_of(states_, [&](const TaskState& state) {
    return statistics_[engine_.indexOf(state)].scanTime.count > 0 || state.task->interval == 0 || state.level;
  });
}

void Scheduler::askForBreak() {
  breakWanted_ = true;
  pthread_kill(thread_, watchdogSignal());
}

void Scheduler::interrupt(bool regardless) {
  abandoning_ = regardless;
  pthread_kill(thread_, watchdogSignal());
}

void Scheduler::onPreemptSignal(int /*signal*/) {
  const int savedErrno = errno;
  theScheduler->preempt();
  errno = savedErrno;
}

void Scheduler::onWatchdogSignal(int /*signal*/) {
  if (!isGuarded()) {
    return;
  }
  theScheduler->watchdogs_.faultIfExpired();
  if (theScheduler->abandoning_ && theScheduler->isScanning()) {
    raiseStuck(FixedText() << "told to stop during a scan that did not end in time");
  }
  if (theScheduler->breakWanted_) {
    const int savedErrno = errno;
    theScheduler->takeBreak();
    errno = savedErrno;
  }
}

} // namespace stc::rt
