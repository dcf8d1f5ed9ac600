// How the PLC appears on the broker: the topics and payloads of JSON, or of Sparkplug B.
#pragma once

#include "runtime/gateway/broker.hpp"
#include "runtime/gateway/image.hpp"

#include <unordered_set>

namespace stc::gateway {

/// A command that is not obeyed. The text says why.
class Refusal : public std::runtime_error {
public:
  using std::runtime_error::runtime_error;
};

/// What a client of the broker asks of this PLC.
struct Command {
  bool rebirth = false;
  /// Made together, or not at all.
  std::vector<Change> writes;
  std::vector<std::string> acknowledged;
};

/// What another PLC's gateway says. A birth has every value, and data has those that have changed since.
struct PeerMessage {
  /// `Hello` only shows that a gateway is there to be asked for a birth.
  enum class Kind { Birth, Data, Death, Hello };

  std::string peer;
  Kind kind = Kind::Hello;
  /// Rises by one with each birth or data.
  uint64_t number = 0;
  /// The sender's monotonic clock when it sent this, and how old the values were then. Both in milliseconds.
  int64_t clock = 0;
  int64_t age = 0;
  /// Empty when it is as before.
  std::string state;
  /// Names and values, as the control socket spells them.
  std::vector<std::pair<std::string, std::string>> values;
};

/// What is still in the backlog at a birth.
struct Waiting {
  std::unordered_set<const Tag*> tags;
  std::unordered_set<std::string> alarms;
};

class Format {
public:
  Format(const Settings& settings, Broker& broker, const PlcImage& image)
      : settings_(&settings), broker_(&broker), image_(&image) {}
  Format(const Format&) = delete;
  Format& operator=(const Format&) = delete;
  virtual ~Format() = default;

  /// For the next connection.
  [[nodiscard]] virtual Message will() const = 0;
  /// On a new connection. It subscribes to the commands, and a birth follows.
  virtual void beginSession() = 0;
  /// Brings the broker up to date with the whole image.
  virtual void sendBirth(const Waiting& waiting, uint64_t lost) = 0;
  [[nodiscard]] virtual bool takesRecords() const = 0;
  /// A record of nothing is a heartbeat. Returns how many of its values the program no longer has.
  virtual std::size_t send(const Record& record) = 0;
  /// One of this PLC's own, to which it does not subscribe.
  [[nodiscard]] virtual std::string unusedTopic() const = 0;

  /// True for a retained message that the format has asked for, in order to remove what is out of date.
  virtual bool takeLeftover(const Message& /*message*/) { return false; }

  [[nodiscard]] virtual bool isCommand(const Message& message) const = 0;
  /// Throws a Refusal.
  virtual Command readCommand(const Message& message) = 0;
  virtual void reportRefusal(const std::string& topic, const std::string& reason) = 0;

  [[nodiscard]] virtual std::vector<std::string> topicsOfPeer(const std::string& peer) const = 0;
  virtual void askForBirth(const std::string& peer) = 0;
  /// Nothing for a message that a follower has no use for, or that is malformed.
  [[nodiscard]] virtual std::optional<PeerMessage> readPeer(const Message& message) const = 0;

protected:
  [[nodiscard]] const Settings& settings() const { return *settings_; }
  [[nodiscard]] Broker& broker() const { return *broker_; }
  [[nodiscard]] const PlcImage& image() const { return *image_; }

  /// Both throw a Refusal unless stc.toml allows it.
  [[nodiscard]] const Tag& writableTag(std::string_view name) const;
  [[nodiscard]] const Alarm& alarmToAcknowledge(std::string_view name) const;

private:
  const Settings* settings_;
  Broker* broker_;
  const PlcImage* image_;
};

std::unique_ptr<Format> makeJsonFormat(const Settings& settings, Broker& broker, const PlcImage& image);
std::unique_ptr<Format> makeSparkplugFormat(const Settings& settings, Broker& broker, const PlcImage& image);

/// The fewest digits that give the number back. It has no exponent, which a duration may not have.
std::string plainDecimal(double number);

} // namespace stc::gateway
