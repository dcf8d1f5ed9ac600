#include "runtime/gateway/alarm_tracker.hpp"

#include "runtime/gateway/log.hpp"
#include "runtime/shared/clock.hpp"

#include <algorithm>

namespace stc::gateway {
namespace {

Alarm alarmIn(const Fields& row) {
  const std::string& state = row.at(1);
  return {.name = row.at(0),
          .active = state == "active" || state == "acknowledged",
          .acknowledged = state == "normal" || state == "acknowledged",
          .severity = parseNumber<int64_t>(row.at(2)).value_or(0),
          .text = row.at(4),
          .time = parseNumber<int64_t>(row.at(3)).value_or(os::utc())};
}

} // namespace

Alarm* AlarmTracker::find(std::string_view name) {
  const auto found = std::ranges::find(image_->alarms, name, &Alarm::name);
  return found == image_->alarms.end() ? nullptr : &*found;
}

const Alarm* AlarmTracker::apply(const Fields& event) {
  lastNumber_ = parseNumber<uint64_t>(event.at(0)).value_or(lastNumber_);
  const int64_t time = parseNumber<int64_t>(event.at(1)).value_or(0);
  lastTime_ = time;
  Alarm* alarm = find(event.at(2));
  if (alarm == nullptr) {
    return nullptr;
  }
  alarm->time = time;
  alarm->event = event.at(3);
  alarm->severity = parseNumber<int64_t>(event.at(4)).value_or(0);
  alarm->text = event.at(5);
  if (alarm->event == "raised") {
    alarm->active = true;
    alarm->acknowledged = false;
  } else if (alarm->event == "cleared") {
    alarm->active = false;
  } else {
    alarm->acknowledged = true;
  }
  return alarm;
}

void AlarmTracker::report(const Alarm& alarm) {
  listener_->onRecord({.time = alarm.time, .alarm = alarm});
}

void AlarmTracker::restart(const std::vector<Fields>& alarms, const std::vector<Fields>& history) {
  // What happened before the gateway's own start is left to the gateway that ran then.
  const int64_t reportedUntil = lastTime_.value_or(INT64_MAX);
  const std::vector<Alarm> earlier = std::exchange(image_->alarms, {});
  std::ranges::transform(alarms, std::back_inserter(image_->alarms), alarmIn);
  for (Alarm& alarm : image_->alarms) {
    const auto same = std::ranges::find(earlier, alarm.name, &Alarm::name);
    if (same != earlier.end() && same->active == alarm.active && same->acknowledged == alarm.acknowledged) {
      alarm = *same;
    }
  }
  const std::vector<Alarm> present = image_->alarms;
  lastNumber_ = 0;
  lastTime_ = lastTime_.value_or(0);
  for (const Fields& event : history) {
    if (const Alarm* alarm = apply(event); alarm != nullptr && alarm->time > reportedUntil) {
      report(*alarm);
    }
  }
  // The history need not end in the present state: a reset or a restart leaves no event.
  for (std::size_t index = 0; index < present.size(); ++index) {
    Alarm& replayed = image_->alarms[index];
    if (replayed.active != present[index].active || replayed.acknowledged != present[index].acknowledged) {
      replayed = present[index];
    }
  }
}

void AlarmTracker::takeHistory(const std::vector<Fields>& history) {
  for (const Fields& event : history) {
    const uint64_t expected = lastNumber_ + 1;
    if (const Alarm* alarm = apply(event)) {
      report(*alarm);
    }
    if (lastNumber_ > expected) {
      listener_->onLoss(lastNumber_ - expected);
    }
  }
}

void AlarmTracker::reconcile(const std::vector<Fields>& alarms) {
  for (std::size_t index = 0; index < std::min(alarms.size(), image_->alarms.size()); ++index) {
    const Alarm present = alarmIn(alarms[index]);
    Alarm& known = image_->alarms[index];
    if (known.active != present.active || known.acknowledged != present.acknowledged) {
      known = present;
      known.time = os::utc();
      report(known);
    }
  }
}

} // namespace stc::gateway
