#include "runtime/realtime/watchdogs.hpp"

#include "runtime/core/engine.hpp"
#include "runtime/core/fault.hpp"
#include "runtime/shared/clock.hpp"
#include "stc/settings.hpp"

#include <algorithm>

namespace stc::rt {

using os::millisecond;

void Watchdog::setUp(const char* kind, const char* name, int64_t limit) {
  kind_ = kind;
  name_ = name;
  limit_ = limit;
}

bool Watchdog::isSlow(int64_t time) const {
  const int64_t deadline = deadline_;
  return deadline != 0 && time - (deadline - limit_) > Watchdogs::slowScan;
}

bool Watchdog::hasExpired(int64_t time) const {
  const int64_t deadline = deadline_;
  return deadline != 0 && deadline < time;
}

void Watchdog::raiseExpiry() const {
  if (interruptedIn != nullptr) {
    RunningLoop::current = interruptedIn;
  }
  raiseStuck(FixedText() << "watchdog: " << kind_ << " `" << name_ << "` has run for more than "
                         << limit_ / millisecond << " ms");
}

void Watchdog::notePassedOver(int64_t time) {
  if (passedOverAt_ < 0) {
    passedOverAt_ = time;
  } else if (time - passedOverAt_ > limit_) {
    raiseFault({}, (FixedText() << "watchdog: other tasks have kept task `" << name_
                                << "` from starting for more than " << limit_ / millisecond << " ms")
                       .view());
  }
}

Watchdogs::Watchdogs() : all_(program.tasks.count + 1) {
  for (std::size_t index = 0; index < program.tasks.count; ++index) {
    all_[index].setUp("task", program.tasks[index].name,
                      watchdogLimitOf(program.tasks[index], settings.tasks.watchdog));
  }
  all_.back().setUp("handler", "", os::second);
}

Watchdog& Watchdogs::ofHandler(const char* name) {
  all_.back().rename(name);
  return all_.back();
}

void Watchdogs::clear() {
  for (Watchdog& watchdog : all_) {
    watchdog.end();
    watchdog.noteNotWaiting();
    watchdog.interruptedIn = nullptr;
  }
}

int64_t Watchdogs::shortestLimit() const {
  return std::ranges::min_element(all_, {}, &Watchdog::limit)->limit();
}

bool Watchdogs::anyIsRunning() const {
  return std::ranges::any_of(all_, &Watchdog::isRunning);
}

bool Watchdogs::anyIsSlow() const {
  const int64_t time = os::monotonic();
  return std::ranges::any_of(all_, [&](const Watchdog& watchdog) { return watchdog.isSlow(time); });
}

const Watchdog* Watchdogs::expired() const {
  const int64_t time = os::monotonic();
  const auto found =
      std::ranges::find_if(all_, [&](const Watchdog& watchdog) { return watchdog.hasExpired(time); });
  return found == all_.end() ? nullptr : &*found;
}

void Watchdogs::faultIfExpired() const {
  if (const Watchdog* watchdog = expired()) {
    watchdog->raiseExpiry();
  }
}

} // namespace stc::rt
