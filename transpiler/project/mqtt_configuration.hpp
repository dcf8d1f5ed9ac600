// `[mqtt]` in stc.toml: the gateway's broker and variables, and the inputs that come from other PLCs.
#pragma once

#include "project/configuration.hpp"

namespace stc::project {

/// A text of stc.toml with its place. It is empty when its key is absent.
struct PlacedText {
  std::string text;
  Location where;
};

/// An entry of another PLC's `map`.
struct PeerEntry {
  PlacedText input;
  /// As the other PLC publishes it.
  std::string variable;
  bool holds = false;
  std::optional<Constant> away;
};

/// `[[mqtt.device]]`
struct Peer {
  std::string name;
  Location where;
  std::int64_t maxAge = 0;
  PlacedText health;
  std::vector<PeerEntry> map;
};

struct MqttConfiguration {
  Location where;
  std::string host;
  std::int64_t port = 0;
  std::int64_t keepaliveSeconds = 0;
  bool tls = false;
  /// Paths.
  PlacedText caFile;
  PlacedText certificate;
  PlacedText key;
  PlacedText credentials;

  /// Empty for the project's name.
  std::string name;
  std::string group;
  std::string format;
  std::vector<PlacedText> publish;
  std::vector<PlacedText> writable;
  bool acknowledge = false;
  std::int64_t qos = 0;
  std::int64_t backlog = 0;
  std::int64_t heartbeat = 0;

  /// Empty when no metrics are served.
  std::string metricsAddress;
  std::int64_t metricsPort = 0;

  std::vector<Peer> peers;
};

/// Whether a text can be one level of a topic.
bool isTopicLevel(std::string_view text);

MqttConfiguration readMqtt(const SettingsTable& table, Diagnostics& diagnostics);

} // namespace stc::project
