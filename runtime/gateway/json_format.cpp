// A retained topic for each value and alarm. docs/mqtt.md lists the topics.
//
// Other PLCs do not read those, since they need whole scans and must notice a lost message. They ask for
// the link, which has one numbered message for each scan.
#include "runtime/gateway/json_text.hpp"
#include "runtime/shared/clock.hpp"

#include <map>
#include <unordered_map>

namespace stc::gateway {
namespace {

std::string alarmAsJson(const Alarm& alarm) {
  std::string json = concat(R"({"active":)", alarm.active ? "true" : "false", R"(,"acknowledged":)",
                            alarm.acknowledged ? "true" : "false", R"(,"event":)");
  if (alarm.event.empty()) {
    json += "null";
  } else {
    appendJsonString(json, alarm.event);
  }
  json += concat(R"(,"severity":)", alarm.severity, R"(,"text":)");
  appendJsonString(json, alarm.text);
  return concat(json, R"(,"time":)", jsonTime(alarm.time), '}');
}

class JsonFormat final : public Format {
public:
  using Format::Format;

  [[nodiscard]] Message will() const override { return {root_, R"({"state":"offline"})", true, 1}; }

  void beginSession() override {
    // The broker may have lost all that it retained.
    for (auto& [tag, topic] : values_) {
      topic.value.reset();
    }
    for (auto& [name, payload] : alarms_) {
      payload.clear();
    }
    state_.clear();
    linkIsWanted_ = false;
    hasSoughtLeftovers_ = false;
    for (const char* filter : {"/+/set", "/+/ack", "/link/request"}) {
      broker().subscribe(root_ + filter, 1);
    }
  }

  void sendBirth(const Waiting& waiting, uint64_t lost) override {
    updateTopics();
    seekLeftovers();
    for (const Tag* tag : image().tags) {
      if (tag->published && !waiting.tags.contains(tag) && values_.at(tag).value != tag->value) {
        sendValue(*tag, *tag->value, jsonTime(tag->time));
      }
    }
    for (const Alarm& alarm : image().alarms) {
      if (!waiting.alarms.contains(alarm.name) && alarms_[alarm.name] != alarmAsJson(alarm)) {
        sendAlarm(alarm);
      }
    }
    sendState(image().state, lost, os::utc());
    if (linkIsWanted_ && image().state != offline) {
      Record all{.clock = image().clock, .state = image().state};
      for (const Tag* tag : image().tags) {
        if (tag->published) {
          all.changes.push_back({tag, *tag->value});
        }
      }
      sendLink(all, true);
    }
  }

  [[nodiscard]] bool takesRecords() const override { return true; }

  std::size_t send(const Record& record) override {
    std::size_t sent = 0;
    if (record.alarm && alarms_.contains(record.alarm->name)) {
      sendAlarm(*record.alarm);
      ++sent;
    }
    const bool isLiveScan = !record.historical && !record.alarm;
    if (isLiveScan && linkIsWanted_) {
      sendLink(record, false);
    }
    const std::string time = jsonTime(record.time);
    for (const Change& change : record.changes) {
      if (values_.contains(change.tag)) {
        sendValue(*change.tag, change.value, time);
        ++sent;
      }
    }
    if (isLiveScan) {
      sendState(record.state, lost_, record.time);
    }
    return record.weight() - sent;
  }

  [[nodiscard]] std::string unusedTopic() const override { return root_ + "/link/receipt"; }

  bool takeLeftover(const Message& message) override {
    const std::vector<std::string_view> levels = split(message.topic, '/');
    const bool isAlarm = levels.size() == 4 && levels[3] == "alarm";
    if (!message.topic.starts_with(root_ + '/') || (levels.size() != 3 && !isAlarm)) {
      return false;
    }
    const bool isFromGateway = message.payload.starts_with(isAlarm ? R"({"active":)" : R"({"value":)");
    const bool isCurrent =
        isAlarm ? alarms_.contains(std::string(levels[2])) : valueTopics_.contains(message.topic);
    if (message.retained && isFromGateway && !isCurrent) {
      log(concat("removing the retained ", rt::quoted(message.topic), ", which is no longer published"));
      broker().publish(message.topic, "", 1, true);
    }
    return true;
  }

  [[nodiscard]] bool isCommand(const Message& message) const override {
    return message.topic.starts_with(root_ + '/') && message.topic != root_ + "/link/scan";
  }

  Command readCommand(const Message& message) override {
    const std::vector<std::string_view> levels = split(message.topic, '/');
    const std::string_view name = levels.at(2);
    if (levels.back() == "set") {
      const Tag& tag = writableTag(name);
      return {.writes = {{&tag, readJsonCommand(message.payload, tag)}}};
    }
    if (levels.back() == "ack") {
      const Alarm& alarm = alarmToAcknowledge(name);
      if (readJsonCommand(message.payload, {.name = alarm.name, .kind = Tag::Kind::Bool}) != "1") {
        throw Refusal(R"(an alarm is acknowledged with {"value": true})");
      }
      return {.acknowledged = {alarm.name}};
    }
    linkIsWanted_ = true;
    return {.rebirth = true};
  }

  void reportRefusal(const std::string& topic, const std::string& reason) override {
    std::string json = R"({"reason":)";
    appendJsonString(json, reason);
    broker().publish(topic.substr(0, topic.rfind('/')) + "/refused", json + '}');
  }

  [[nodiscard]] std::vector<std::string> topicsOfPeer(const std::string& peer) const override {
    return {rootOf(peer), rootOf(peer) + "/link/scan"};
  }

  void askForBirth(const std::string& peer) override {
    broker().publish(rootOf(peer) + "/link/request", "{}");
  }

  [[nodiscard]] std::optional<PeerMessage> readPeer(const Message& message) const override {
    const std::vector<std::string_view> levels = split(message.topic, '/');
    std::optional<PeerMessage> read;
    if (levels.size() == 2) {
      const bool isDead = readJsonState(message.payload) == offline;
      read = PeerMessage{.kind = isDead ? PeerMessage::Kind::Death : PeerMessage::Kind::Hello};
    } else if (levels.size() > 2 && !message.retained) {
      read = readJsonLink(message.payload);
    }
    if (read) {
      read->peer = levels[1];
    }
    return read;
  }

private:
  struct ValueTopic {
    std::string name;
    /// What was last sent on this connection.
    std::optional<std::string> value;
  };

  [[nodiscard]] std::string rootOf(const std::string& plc) const {
    return concat(settings().group, '/', plc);
  }
  [[nodiscard]] std::string topicOfAlarm(const std::string& name) const {
    return concat(root_, '/', name, "/alarm");
  }

  /// Gives each value and alarm of the image its entry, and removes the retained messages of what an edit has
  /// taken out of the program.
  void updateTopics() {
    auto oldValues = std::exchange(values_, {});
    for (const Tag* tag : image().tags) {
      if (auto kept = oldValues.extract(tag)) {
        values_.insert(std::move(kept));
      } else if (tag->published) {
        values_[tag].name = concat(root_, '/', tag->name);
      }
    }
    valueTopics_.clear();
    for (const auto& [tag, topic] : values_) {
      valueTopics_.insert(topic.name);
    }
    for (const auto& [tag, topic] : oldValues) {
      broker().publish(topic.name, "", settings().qos, true);
    }
    auto oldAlarms = std::exchange(alarms_, {});
    for (const Alarm& alarm : image().alarms) {
      alarms_[alarm.name] = oldAlarms[alarm.name];
      oldAlarms.erase(alarm.name);
    }
    for (const auto& [name, payload] : oldAlarms) {
      broker().publish(topicOfAlarm(name), "", 1, true);
    }
  }

  /// What an earlier gateway published, and this one does not, would pass for a value of the running PLC. A
  /// subscription that ends at once brings just the retained messages.
  void seekLeftovers() {
    if (image().state == offline || std::exchange(hasSoughtLeftovers_, true)) {
      return;
    }
    for (const char* filter : {"/+", "/+/alarm"}) {
      broker().subscribe(root_ + filter, 0);
      broker().unsubscribe(root_ + filter);
    }
  }

  void sendValue(const Tag& tag, const std::string& value, std::string_view time) {
    ValueTopic& topic = values_.at(&tag);
    topic.value = value;
    payload_ = R"({"value":)";
    appendJsonValue(payload_, tag, value);
    payload_ += R"(,"time":)";
    payload_ += time;
    payload_ += '}';
    broker().publish(topic.name, payload_, settings().qos, true);
  }

  void sendAlarm(const Alarm& alarm) {
    alarms_[alarm.name] = alarmAsJson(alarm);
    broker().publish(topicOfAlarm(alarm.name), alarms_[alarm.name], 1, true);
  }

  void sendState(const std::string& state, uint64_t lost, int64_t time) {
    if (state != state_ || lost != lost_ || image().gaps != gaps_) {
      state_ = state;
      lost_ = lost;
      gaps_ = image().gaps;
      broker().publish(root_,
                       concat(R"({"state":")", state, R"(","lost":)", lost, R"(,"gaps":)", gaps_,
                              R"(,"time":)", jsonTime(time), '}'),
                       1, true);
    }
  }

  void sendLink(const Record& record, bool isBirth) {
    const int64_t now = os::monotonic();
    payload_ =
        concat(R"({"birth":)", isBirth ? "true" : "false", R"(,"number":)", ++linkNumber_, R"(,"clock":)",
               now / os::millisecond, R"(,"age":)", (now - record.clock) / os::millisecond, R"(,"state":")",
               record.state, R"(","values":{)");
    for (const Change& change : record.changes) {
      payload_ += &change == record.changes.data() ? "" : ",";
      appendJsonString(payload_, change.tag->name);
      payload_ += ':';
      appendJsonString(payload_, change.value);
    }
    payload_ += "}}";
    broker().publish(root_ + "/link/scan", payload_);
  }

  std::string root_ = rootOf(settings().name);
  std::unordered_map<const Tag*, ValueTopic> values_;
  std::unordered_set<std::string> valueTopics_;
  bool hasSoughtLeftovers_ = false;
  /// The payload that was last sent for each.
  std::map<std::string, std::string> alarms_;
  std::string state_;
  uint64_t lost_ = 0;
  uint64_t gaps_ = 0;
  bool linkIsWanted_ = false;
  uint64_t linkNumber_ = 0;
  std::string payload_;
};

} // namespace

std::unique_ptr<Format> makeJsonFormat(const Settings& settings, Broker& broker, const PlcImage& image) {
  return std::make_unique<JsonFormat>(settings, broker, image);
}

} // namespace stc::gateway
