// The functions of controller.hpp and scheduler.hpp that an online change needs. runtime/change/ directs it.
#include "runtime/os/signals.hpp"
#include "runtime/realtime/controller.hpp"
#include "runtime/shared/text.hpp"

#include <array>
#include <cassert>

namespace stc::rt {
namespace {

/// After the name of a task, so many numbers describe it.
constexpr std::size_t numbersOfTask = 7;

int64_t clockNumber(const std::string& field) {
  const std::optional<int64_t> number = parseNumber<int64_t>(field);
  assert(number.has_value());
  return number.value_or(0);
}

} // namespace

protocol::Fields Scheduler::saveClock() const {
  assert(!paused_);
  protocol::Fields fields{concat(origin_), concat(clockStart_), concat(clock_), concat(scans_)};
  for (const TaskState& state : states_) {
    fields.emplace_back(state.task->name);
    const std::array<int64_t, numbersOfTask> numbers{state.task->interval,
                                                     state.periodicRelease,
                                                     state.eventRelease,
                                                     state.level ? 1 : 0,
                                                     state.lastStart,
                                                     static_cast<int64_t>(state.overruns),
                                                     static_cast<int64_t>(state.timing.overruns)};
    for (const int64_t number : numbers) {
      fields.push_back(concat(number));
    }
  }
  return fields;
}

void Scheduler::restoreClock(std::span<const std::string> fields) {
  origin_ = clockNumber(fields[0]);
  clockStart_ = clockNumber(fields[1]);
  clock_ = clockNumber(fields[2]);
  scans_ = clockNumber(fields[3]);
  paused_ = false;
  now = programTime();
  const int64_t present = time();
  const auto schedule = [](TaskState& state, int64_t release) {
    state.periodicRelease = release;
    state.due = std::min(state.level ? never : release, state.eventRelease);
  };
  for (TaskState& state : states_) {
    const Task& task = *state.task;
    int64_t release = task.interval > 0 ? boundaryAfter(present, task.interval) : never;
    for (auto old = fields.subspan(4); old.size() > numbersOfTask; old = old.subspan(1 + numbersOfTask)) {
      if (sameName(old[0], task.name) || (states_.size() == 1 && fields.size() == 5 + numbersOfTask)) {
        release = clockNumber(old[1]) == task.interval ? clockNumber(old[2]) : release;
        state.eventRelease = task.trigger != nullptr ? clockNumber(old[3]) : never;
        state.level = task.trigger != nullptr && clockNumber(old[4]) != 0;
        state.lastStart = clockNumber(old[5]);
        state.overruns = clockNumber(old[6]);
        state.timing.overruns = clockNumber(old[7]);
      }
    }
    schedule(state, release);
  }
  // The old program can do nothing until this one has scanned, so that must not be far off.
  if (const int64_t next = nextScan(); next != never && next - present > 2 * longestWaitForFirstScan) {
    TaskState& first = *std::ranges::min_element(states_, {}, &TaskState::due);
    schedule(first, present - present % std::max<int64_t>(first.task->interval, 1));
  }
}

bool Controller::isBetweenOrdinaryScans() const {
  return mode_ == Mode::Running && !scheduler_.isScanning() && !firstScan_ && !outputs_.holdsAnySafe() &&
         !outputs_.hasDeferredWrites();
}

void Controller::leave() {
  io_->letGo();
  role_ = Role::Replaced;
  mailbox_.suspend();
}

void Controller::takeOver(std::span<const std::string> clock, std::vector<bool> drivenOutputs) {
  assert(role_ == Role::OnTrial);
  firstScan_ = false;
  outputs_.exempt(std::move(drivenOutputs));
  scheduler_.restoreClock(clock);
}

void Controller::carryOn() {
  retain();
  // Only events run tasks here, and none may come for a long time.
  if (scheduler_.nextScan() == never) {
    readInputs(0);
    showPins();
    passTrial();
  }
}

void Controller::passTrial() {
  // A watchdog must not cut this short, or neither program might know which of them is in charge.
  setBlocked(watchdogSignal(), true);
  plan_.trial->pass([this] {
    io_->takeCharge();
    io_->write();
    role_ = Role::InCharge;
  });
  hasStarted_ = true;
  setBlocked(watchdogSignal(), false);
}

} // namespace stc::rt
