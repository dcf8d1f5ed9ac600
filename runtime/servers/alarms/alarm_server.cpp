// Collects the events that the alarms have recorded into one history, and into the log. A scan only writes to
// its own instances, so it never waits for this.
#include "runtime/servers/alarms/alarm_instances.hpp"
#include "runtime/servers/alarms/alarms.hpp"
#include "runtime/servers/protocol_server.hpp"
#include "runtime/shared/text.hpp"

#include <algorithm>
#include <array>
#include <cstring>
#include <deque>
#include <mutex>

namespace stc::rt {
namespace {

using EventKind = AlarmEvent::Kind;

constexpr std::size_t longestHistory = 1000;
constexpr int64_t collectionInterval = 50 * os::millisecond;

std::string nameOfEvent(EventKind kind) {
  constexpr std::array names{"raised", "cleared", "acknowledged"};
  return names.at(static_cast<std::size_t>(kind));
}

std::string nameOfState(const AlarmReading& alarm) {
  if (alarm.isOn) {
    return alarm.awaitsOperator() ? "active" : "acknowledged";
  }
  return alarm.awaitsOperator() ? "cleared" : "normal";
}

/// Whether the alarm's events go on from the earlier ones. After a reset they start again.
bool continues(const AlarmReading& before, const AlarmReading& after) {
  if (before.events.empty() || after.eventCount < before.eventCount) {
    return before.events.empty();
  }
  const std::size_t fresh = after.eventCount - before.eventCount;
  return fresh >= after.events.size() ||
         after.events[after.events.size() - fresh - 1].time == before.events.back().time;
}

class AlarmHistory final : public Alarms {
public:
  explicit AlarmHistory(Controller& controller)
      : controller_(&controller), instances_(findAlarms()), alarms_(instances_.variables().size()),
        copy_(instances_.size()), earlierCopy_(copy_) {}

  Rows states() override {
    const std::unique_lock lock = refresh();
    Rows rows;
    for (std::size_t index = 0; index < alarms_.size(); ++index) {
      const AlarmReading& alarm = alarms_[index].reading;
      rows.push_back({nameAt(index), nameOfState(alarm), concat(alarm.severity),
                      alarm.eventCount == 0 ? "" : concat(alarm.raisedAt), alarm.text});
    }
    return rows;
  }

  Rows history(uint64_t after) override {
    const std::unique_lock lock = refresh();
    Rows rows;
    for (const Entry& entry : history_) {
      if (entry.number > after) {
        rows.push_back({concat(entry.number), concat(entry.event.time), nameAt(entry.alarm),
                        nameOfEvent(entry.event.kind), concat(entry.severity), entry.text});
      }
    }
    return rows;
  }

  protocol::Fields summary() override {
    const std::unique_lock lock = refresh();
    const auto isOn = [](const Alarm& alarm) { return alarm.reading.isOn; };
    const auto awaitsOperator = [](const Alarm& alarm) { return alarm.reading.awaitsOperator(); };
    return {"alarms", concat(std::ranges::count_if(alarms_, isOn)),
            concat(std::ranges::count_if(alarms_, awaitsOperator))};
  }

  std::vector<std::string> acknowledge(std::span<const std::string> names) override {
    std::vector<bool> chosen(alarms_.size(), names.empty());
    for (const std::string& name : names) {
      chosen[indexOf(name)] = true;
    }
    const std::unique_lock lock = refresh();
    std::vector<Write> writes;
    std::vector<std::string> acknowledged;
    for (std::size_t index = 0; index < alarms_.size(); ++index) {
      chosen[index] = chosen[index] && alarms_[index].reading.awaitsOperator();
      if (chosen[index]) {
        writes.push_back({requestOf(instances_.variables()[index]), Bytes{1}});
        acknowledged.push_back(nameAt(index));
      }
    }
    controller_->write(writes, Writer::Operator);
    capture();
    collect();
    // A stopped PLC calls no block, and the history must still say when the operator acted.
    for (std::size_t index = 0; index < alarms_.size(); ++index) {
      if (Alarm& alarm = alarms_[index]; chosen[index] && alarm.reading.hasRequest) {
        alarm.isAcknowledgementListed = true;
        enter(entryFor(index, {EventKind::Acknowledged, os::utc()}));
      }
    }
    return acknowledged;
  }

  /// Brings the history up to date, which it stays for as long as the lock is held.
  std::unique_lock<std::mutex> refresh() {
    std::unique_lock lock(mutex_);
    capture();
    collect();
    return lock;
  }

  /// On the main thread, after the last scan.
  void finish() {
    const std::lock_guard lock(mutex_);
    instances_.capture(copy_.data());
    collect();
  }

private:
  struct Alarm {
    AlarmReading reading;
    /// The history already has the acknowledgement that the block is still to record.
    bool isAcknowledgementListed = false;
  };

  struct Entry {
    uint64_t number;
    std::size_t alarm;
    AlarmEvent event;
    int64_t severity;
    std::string text;
  };

  [[nodiscard]] const std::string& nameAt(std::size_t index) const {
    return instances_.variables()[index].name;
  }

  [[nodiscard]] std::size_t indexOf(const std::string& name) const {
    const Slot named = findVariable(name);
    const std::vector<Variable>& all = instances_.variables();
    const auto found = std::ranges::find_if(all, [&](const Slot& alarm) { return alarm == named; });
    if (found == all.end()) {
      throw Error(concat(quoted(name), " is no PLC_ALARM; `alarms` lists them"));
    }
    return found - all.begin();
  }

  void capture() {
    controller_->executeOrThrow([this] { instances_.capture(copy_.data()); });
  }

  void collect() {
    std::vector<Entry> fresh;
    for (std::size_t index = 0; index < alarms_.size(); ++index) {
      const Type& type = *instances_.variables()[index].type;
      const unsigned char* bytes = instances_.bytesOf(index, copy_.data());
      if (std::memcmp(bytes, instances_.bytesOf(index, earlierCopy_.data()), type.size) != 0) {
        collectFrom(index, readAlarm(type, bytes), fresh);
      }
    }
    std::ranges::stable_sort(fresh, {}, [](const Entry& entry) { return entry.event.time; });
    for (Entry& entry : fresh) {
      enter(std::move(entry));
    }
    earlierCopy_ = copy_;
    collectedAt_ = os::utc();
    isFirstCollection_ = false;
  }

  void collectFrom(std::size_t index, AlarmReading reading, std::vector<Entry>& fresh) {
    Alarm& alarm = alarms_[index];
    const AlarmReading before = std::exchange(alarm.reading, std::move(reading));
    std::vector<AlarmEvent> events = alarm.reading.events;
    if (continues(before, alarm.reading)) {
      const std::size_t count = alarm.reading.eventCount - before.eventCount;
      if (count <= events.size()) {
        events.erase(events.begin(), events.end() - static_cast<std::ptrdiff_t>(count));
      } else if (!isFirstCollection_) {
        lastNumber_ += count - events.size();
        warn(concat("the history lacks ", count - events.size(), " events of the alarm ",
                    quoted(nameAt(index)), ", which changes too fast; delay its condition with a TON"));
      }
    } else {
      std::erase_if(events, [&](const AlarmEvent& event) { return event.time <= before.events.back().time; });
      const bool startsOff = events.empty() ? !alarm.reading.isOn : events.front().kind == EventKind::Raised;
      if (before.isOn && startsOff) {
        fresh.push_back({0, index, {EventKind::Cleared, collectedAt_}, before.severity, before.text});
      }
    }
    for (const AlarmEvent& event : events) {
      const bool isListed = event.kind == EventKind::Acknowledged && alarm.isAcknowledgementListed;
      alarm.isAcknowledgementListed = false;
      if (!isListed) {
        fresh.push_back(entryFor(index, event));
      }
    }
    alarm.isAcknowledgementListed = alarm.isAcknowledgementListed && alarm.reading.hasRequest;
  }

  [[nodiscard]] Entry entryFor(std::size_t index, AlarmEvent event) const {
    const AlarmReading& alarm = alarms_[index].reading;
    return {0, index, event, alarm.severity, alarm.text};
  }

  void enter(Entry entry) {
    // What has come along from an earlier run is in that run's log.
    if (!isFirstCollection_ || entry.event.time >= startedAt_) {
      log(withoutControls(concat("alarm ", nameAt(entry.alarm), ' ', nameOfEvent(entry.event.kind),
                                 entry.text.empty() ? "" : ": ", entry.text),
                          ' '));
    }
    entry.number = ++lastNumber_;
    history_.push_back(std::move(entry));
    if (history_.size() > longestHistory) {
      history_.pop_front();
    }
  }

  Controller* controller_;
  Selection instances_;
  int64_t startedAt_ = os::utc();

  /// Guards what follows.
  std::mutex mutex_;
  std::vector<Alarm> alarms_;
  Bytes copy_;
  Bytes earlierCopy_;
  int64_t collectedAt_ = 0;
  bool isFirstCollection_ = true;
  std::deque<Entry> history_;
  uint64_t lastNumber_ = 0;
};

class AlarmServer final : public ProtocolServer {
public:
  AlarmServer(Controller& controller, AlarmHistory& history) : controller_(&controller), history_(&history) {
    worker_.start([this] {
      try {
        do {
          history_->refresh();
        } while (worker_.pause(collectionInterval));
      } catch (const Error&) {
        // The PLC is ending, and the destructor collects the rest.
        return;
      }
    });
  }
  AlarmServer(const AlarmServer&) = delete;
  AlarmServer& operator=(const AlarmServer&) = delete;

  ~AlarmServer() override {
    controller_->close();
    worker_.stop();
    history_->finish();
  }

private:
  Controller* controller_;
  AlarmHistory* history_;
  os::Worker worker_;
};

std::unique_ptr<ProtocolServer> startAlarmServer(Controller& controller) {
  // The control socket may use it after this server has ended.
  static AlarmHistory history(controller);
  Alarms::instance = &history;
  return std::make_unique<AlarmServer>(controller, history);
}

} // namespace

const ServerKind alarmServerKind{startAlarmServer};

} // namespace stc::rt
