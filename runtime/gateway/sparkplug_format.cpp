// Sparkplug B 3.0. The gateway is an edge node, and its PLC is the node's only device.
#include "runtime/gateway/format.hpp"
#include "runtime/gateway/sparkplug_payload.hpp"
#include "runtime/shared/clock.hpp"

#include <cmath>

namespace stc::gateway {
namespace {

using sparkplug::DataType;
using sparkplug::Metric;
using sparkplug::PayloadWriter;

constexpr std::string_view rebirthMetric = "Node Control/Rebirth";
constexpr std::string_view stateMetric = "Status/State";
constexpr std::string_view lostMetric = "Status/Lost";
// For other PLCs, as in PeerMessage. Sparkplug's own sequence number cannot show a loss of 256 messages.
constexpr std::string_view numberMetric = "Link/Number";
constexpr std::string_view clockMetric = "Link/Clock";
constexpr std::string_view ageMetric = "Link/Age";
constexpr std::string_view alarmFolder = "Alarms/";
constexpr std::string_view acknowledgedLeaf = "/Acknowledged";

/// The value that a command gives to a tag. Throws a Refusal.
std::string valueFor(const Tag& tag, const Metric& metric) {
  const DataType own = sparkplug::dataTypeOf(tag);
  const DataType given = metric.type == DataType::Unknown ? own : metric.type;
  const bool isText = given == DataType::String || given == DataType::Text;
  const bool fits = isText ? tag.kind == Tag::Kind::Text || tag.kind == Tag::Kind::Duration
                           : (given == DataType::Boolean) == (tag.kind == Tag::Kind::Bool) &&
                                 (tag.kind != Tag::Kind::Text || tag.isEnumeration);
  const std::optional<std::string> value = metric.value(own);
  if (!value || !fits || !std::isfinite(metric.real)) {
    throw Refusal(concat("the metric ", rt::quoted(metric.name), " has no value of the type in its birth"));
  }
  return *value;
}

bool isSetToTrue(const Metric& metric) {
  return valueFor({.kind = Tag::Kind::Bool}, metric) == "1";
}

class SparkplugFormat final : public Format {
public:
  using Format::Format;

  [[nodiscard]] Message will() const override {
    PayloadWriter death(std::nullopt);
    death.addMetric("bdSeq", DataType::Int64, concat(int{nextSession_}), std::nullopt, {});
    return {nodeTopic("NDEATH", settings().name), death.finish(std::nullopt), false, 1};
  }

  void beginSession() override {
    session_ = nextSession_++;
    nodeIsBorn_ = false;
    deviceIsBorn_ = false;
    broker().subscribe(nodeTopic("NCMD", settings().name), 1);
    broker().subscribe(deviceTopic("DCMD", settings().name), 1);
  }

  void sendBirth(const Waiting& /*waiting*/, uint64_t lost) override {
    const int64_t now = os::utc();
    const bool isOnline = image().state != offline;
    if (!isOnline && deviceIsBorn_) {
      broker().publish(deviceTopic("DDEATH", settings().name), PayloadWriter(now).finish(sequence_++));
    }
    if (isOnline || !nodeIsBorn_) {
      sendNodeBirth(now);
    }
    if (isOnline) {
      sendDeviceBirth(now, lost);
    }
    deviceIsBorn_ = isOnline;
  }

  [[nodiscard]] bool takesRecords() const override { return deviceIsBorn_; }

  std::size_t send(const Record& record) override {
    const int64_t now = os::utc();
    PayloadWriter data(now);
    const PayloadWriter::Marks marks{.historical = record.historical};
    std::size_t sent = 0;
    for (const Change& change : record.changes) {
      if (bornTags_.contains(change.tag)) {
        data.addMetric(change.tag->name, sparkplug::dataTypeOf(*change.tag), change.value, record.time,
                       marks);
        ++sent;
      }
    }
    if (record.alarm && bornAlarms_.contains(record.alarm->name)) {
      addAlarm(data, *record.alarm, marks);
      ++sent;
    }
    const bool isLiveScan = !record.historical && !record.alarm;
    if (isLiveScan) {
      if (std::exchange(state_, record.state) != record.state) {
        data.addMetric(stateMetric, DataType::String, state_, record.time, marks);
      }
      addLink(data, record.clock, now, {.transient = true});
    }
    if (isLiveScan || sent > 0) {
      broker().publish(dataTopic_, data.finish(sequence_++));
    }
    return record.weight() - sent;
  }

  [[nodiscard]] std::string unusedTopic() const override { return nodeTopic("NDATA", settings().name); }

  [[nodiscard]] bool isCommand(const Message& message) const override {
    return message.topic == nodeTopic("NCMD", settings().name) ||
           message.topic == deviceTopic("DCMD", settings().name);
  }

  Command readCommand(const Message& message) override {
    const std::optional<std::vector<Metric>> metrics = sparkplug::readMetrics(message.payload);
    if (!metrics || metrics->empty()) {
      throw Refusal("this is no Sparkplug B payload with metrics");
    }
    const bool isForNode = message.topic == nodeTopic("NCMD", settings().name);
    Command command;
    for (const Metric& metric : *metrics) {
      if (metric.historical) {
        throw Refusal(concat("the metric ", rt::quoted(metric.name), " is historical"));
      }
      if (isForNode && metric.name != rebirthMetric) {
        throw Refusal(concat("the node has no command ", rt::quoted(metric.name), "; variables take a DCMD"));
      }
      if (isForNode) {
        command.rebirth = isSetToTrue(metric);
      } else {
        addToCommand(command, metric);
      }
    }
    nodeIsBorn_ = nodeIsBorn_ && !command.rebirth;
    return command;
  }

  /// Sparkplug has no answer to a command. A host sees that the value does not change.
  void reportRefusal(const std::string& /*topic*/, const std::string& /*reason*/) override {}

  [[nodiscard]] std::vector<std::string> topicsOfPeer(const std::string& peer) const override {
    return {nodeTopic("NDEATH", peer), deviceTopic("DBIRTH", peer), deviceTopic("DDATA", peer),
            deviceTopic("DDEATH", peer)};
  }

  void askForBirth(const std::string& peer) override {
    const int64_t now = os::utc();
    PayloadWriter request(now);
    request.addMetric(rebirthMetric, DataType::Boolean, "1", now, {});
    broker().publish(nodeTopic("NCMD", peer), request.finish(std::nullopt));
  }

  [[nodiscard]] std::optional<PeerMessage> readPeer(const Message& message) const override {
    const std::vector<std::string_view> levels = split(message.topic, '/');
    const std::optional<std::vector<Metric>> metrics = sparkplug::readMetrics(message.payload);
    if (levels.size() < 4 || message.retained || !metrics) {
      return std::nullopt;
    }
    PeerMessage read{.peer = std::string(levels[3]), .kind = PeerMessage::Kind::Death};
    if (levels[2].ends_with("DEATH")) {
      return read;
    }
    read.kind = levels[2] == "DBIRTH" ? PeerMessage::Kind::Birth : PeerMessage::Kind::Data;
    for (const Metric& metric : *metrics) {
      if (std::optional<std::string> value = metric.value()) {
        addToPeerMessage(read, metric.name, *std::move(value));
      }
    }
    // Historical values and alarms have no number.
    return read.number == 0 ? std::nullopt : std::optional(std::move(read));
  }

private:
  [[nodiscard]] std::string nodeTopic(std::string_view type, const std::string& node) const {
    return concat("spBv1.0/", settings().group, '/', type, '/', node);
  }
  [[nodiscard]] std::string deviceTopic(std::string_view type, const std::string& node) const {
    return nodeTopic(type, node) + "/plc";
  }

  void sendNodeBirth(int64_t now) {
    PayloadWriter birth(now);
    birth.addMetric("bdSeq", DataType::Int64, concat(int{session_}), now, {});
    birth.addMetric(rebirthMetric, DataType::Boolean, "0", now, {});
    sequence_ = 0;
    broker().publish(nodeTopic("NBIRTH", settings().name), birth.finish(sequence_++));
    nodeIsBorn_ = true;
  }

  void sendDeviceBirth(int64_t now, uint64_t lost) {
    PayloadWriter birth(now);
    bornTags_ = {image().tags.begin(), image().tags.end()};
    for (const Tag* tag : image().tags) {
      birth.addMetric(tag->name, sparkplug::dataTypeOf(*tag), *tag->value, tag->time,
                      {.readOnly = !tag->writable});
    }
    bornAlarms_.clear();
    for (const Alarm& alarm : image().alarms) {
      bornAlarms_.insert(alarm.name);
      addAlarm(birth, alarm, {.readOnly = true});
    }
    state_ = image().state;
    birth.addMetric(stateMetric, DataType::String, state_, now, {.readOnly = true});
    birth.addMetric(lostMetric, DataType::Int64, concat(lost), now, {.readOnly = true});
    addLink(birth, image().clock, now, {.transient = true, .readOnly = true});
    broker().publish(deviceTopic("DBIRTH", settings().name), birth.finish(sequence_++));
  }

  void addAlarm(PayloadWriter& payload, const Alarm& alarm, PayloadWriter::Marks marks) const {
    const std::string folder = concat(alarmFolder, alarm.name);
    payload.addMetric(folder + "/Active", DataType::Boolean, alarm.active ? "1" : "0", alarm.time, marks);
    payload.addMetric(folder + "/Severity", DataType::Int32, concat(alarm.severity), alarm.time, marks);
    payload.addMetric(folder + "/Text", DataType::String, alarm.text, alarm.time, marks);
    if (marks.readOnly) {
      marks.readOnly = !settings().acknowledge;
    }
    payload.addMetric(concat(folder, acknowledgedLeaf), DataType::Boolean, alarm.acknowledged ? "1" : "0",
                      alarm.time, marks);
  }

  void addLink(PayloadWriter& payload, int64_t valuesClock, int64_t time, const PayloadWriter::Marks& marks) {
    const int64_t now = os::monotonic();
    payload.addMetric(numberMetric, DataType::Int64, concat(++linkNumber_), time, marks);
    payload.addMetric(clockMetric, DataType::Int64, concat(now / os::millisecond), time, marks);
    payload.addMetric(ageMetric, DataType::Int64, concat((now - valuesClock) / os::millisecond), time, marks);
  }

  void addToCommand(Command& command, const Metric& metric) const {
    std::string_view name = metric.name;
    if (skipPrefix(name, alarmFolder) && name.ends_with(acknowledgedLeaf)) {
      name.remove_suffix(acknowledgedLeaf.size());
      command.acknowledged.push_back(alarmToAcknowledge(name).name);
      if (!isSetToTrue(metric)) {
        throw Refusal("an acknowledgement cannot be taken back");
      }
    } else {
      const Tag& tag = writableTag(metric.name);
      command.writes.push_back({&tag, valueFor(tag, metric)});
    }
  }

  static void addToPeerMessage(PeerMessage& message, const std::string& name, std::string value) {
    if (name == numberMetric) {
      message.number = parseNumber<uint64_t>(value).value_or(0);
    } else if (name == clockMetric) {
      message.clock = parseNumber<int64_t>(value).value_or(-1);
    } else if (name == ageMetric) {
      message.age = parseNumber<int64_t>(value).value_or(-1);
    } else if (name == stateMetric) {
      message.state = std::move(value);
    } else {
      message.values.emplace_back(name, std::move(value));
    }
  }

  std::string dataTopic_ = deviceTopic("DDATA", settings().name);
  /// `bdSeq` of this connection and of the next, and `seq`. All wrap at 256.
  uint8_t session_ = 0;
  uint8_t nextSession_ = 0;
  uint8_t sequence_ = 0;
  bool nodeIsBorn_ = false;
  bool deviceIsBorn_ = false;
  /// Data may name only what the last birth has named.
  std::unordered_set<const Tag*> bornTags_;
  std::unordered_set<std::string> bornAlarms_;
  std::string state_;
  uint64_t linkNumber_ = 0;
};

} // namespace

std::unique_ptr<Format> makeSparkplugFormat(const Settings& settings, Broker& broker, const PlcImage& image) {
  return std::make_unique<SparkplugFormat>(settings, broker, image);
}

} // namespace stc::gateway
