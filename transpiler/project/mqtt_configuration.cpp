#include "project/mqtt_configuration.hpp"

#include "project/configuration_tables.hpp"
#include "text/codes.hpp"

#include <algorithm>

namespace stc::project {
namespace {

PlacedText readPlaced(const SettingsTable& table, std::string_view key) {
  return {table.text(key).value_or(""), table.where(key)};
}

void checkTopicLevel(const PlacedText& level, Diagnostics& diagnostics) {
  if (!isTopicLevel(level.text)) {
    diagnostics.report(code::hardwareSetting, level.where,
                       "`{}` cannot be a part of a topic; write a name without `/`, `+`, `#`, "
                       "control characters or a leading `$`",
                       level.text);
  }
}

std::string readTopicLevel(const SettingsTable& table, std::string_view key, std::string_view otherwise,
                           Diagnostics& diagnostics) {
  const std::optional<std::string> text = table.text(key);
  if (text) {
    checkTopicLevel({*text, table.where(key)}, diagnostics);
  }
  return text.value_or(std::string(otherwise));
}

std::vector<PlacedText> readVariables(const SettingsTable& table, std::string_view key,
                                      Diagnostics& diagnostics) {
  std::vector<PlacedText> names;
  for (const std::string& name : table.texts(key)) {
    names.push_back({std::string(trim(name)), table.where(key)});
    checkTopicLevel(names.back(), diagnostics);
  }
  return names;
}

void readBroker(const SettingsTable& table, MqttConfiguration& mqtt, Diagnostics& diagnostics) {
  mqtt.host = trim(table.text("host").value_or(""));
  if (table.typeOf("host") == SettingsTable::Type::Absent) {
    diagnostics.report(code::hardwareSetting, mqtt.where,
                       R"([mqtt] needs the broker's name or address, as in host = "192.168.0.5")");
  } else if (table.typeOf("host") == SettingsTable::Type::Text &&
             (mqtt.host.empty() || std::ranges::count(mqtt.host, ':') == 1 ||
              mqtt.host.find_first_of("/ ") != std::string::npos)) {
    diagnostics.report(code::hardwareSetting, table.where("host"),
                       "`host` takes only a name or an address; give the rest as `port` and `tls`");
  }
  mqtt.caFile = readPlaced(table, "ca_file");
  mqtt.certificate = readPlaced(table, "certificate");
  mqtt.key = readPlaced(table, "key");
  mqtt.credentials = readPlaced(table, "credentials");
  const bool namesCertificates = !mqtt.caFile.text.empty() || !mqtt.certificate.text.empty();
  mqtt.tls = table.boolean("tls").value_or(namesCertificates);
  if (namesCertificates && !mqtt.tls) {
    diagnostics.report(code::hardwareSetting, table.where("tls"),
                       "certificates are of no use without TLS; remove `tls = false`, or them");
  }
  if (mqtt.certificate.text.empty() != mqtt.key.text.empty()) {
    diagnostics.report(code::hardwareSetting, (mqtt.key.text.empty() ? mqtt.certificate : mqtt.key).where,
                       "`certificate` and `key` go together; give both, or neither");
  }
  mqtt.port = table.integer("port", 1, UINT16_MAX).value_or(mqtt.tls ? 8883 : 1883);
  mqtt.keepaliveSeconds =
      readInterval(table, "keepalive", diagnostics).value_or(10 * nanoseconds::second) / nanoseconds::second;
  if (mqtt.keepaliveSeconds < 5 || mqtt.keepaliveSeconds > 3600) {
    diagnostics.report(code::hardwareSetting, table.where("keepalive"),
                       R"(`keepalive` is from "5s" to "1h")");
  }
}

/// `input = "variable"`, or a table with `variable` and `away`.
PeerEntry readPeerEntry(const SettingsTable& map, const std::string& key, const std::string& name,
                        bool deviceHolds) {
  const PlacedText input{name, map.where(key)};
  if (map.typeOf(key) != SettingsTable::Type::Table) {
    return {input, map.text(key).value_or(name), deviceHolds};
  }
  const SettingsTable table = map.table(key).value();
  const Away away = readAway(table, deviceHolds);
  return {input, table.text("variable").value_or(name), away.holds, away.value};
}

Peer readPeer(const SettingsTable& table, Diagnostics& diagnostics) {
  Peer peer{.name = readTopicLevel(table, "name", "", diagnostics),
            .where = table.where(),
            .maxAge = readInterval(table, "max_age", diagnostics).value_or(2 * nanoseconds::second),
            .health = readPlaced(table, "health")};
  if (table.typeOf("name") == SettingsTable::Type::Absent) {
    diagnostics.report(code::hardwareSetting, peer.where, "this device needs the other PLC's `name`");
  }
  if (peer.maxAge < 300 * nanoseconds::millisecond) {
    diagnostics.report(code::hardwareSetting, table.where("max_age"),
                       R"(`max_age` is at least "300ms"; make it three times the other PLC's `heartbeat`)");
  }
  const bool holds = table.choice("away", {"zero", "hold"}) == "hold";
  const std::optional<SettingsTable> map = table.table("map");
  if (!map || map->keys().empty()) {
    diagnostics.report(code::hardwareSetting, peer.where,
                       "the device `{}` has no variables; list them under [mqtt.device.map]", peer.name);
    return peer;
  }
  forEachEntry(*map, {"variable", "away"},
               [&](const SettingsTable& holder, const std::string& key, const std::string& name) {
                 peer.map.push_back(readPeerEntry(holder, key, name, holds));
               });
  return peer;
}

} // namespace

bool isTopicLevel(std::string_view text) {
  const auto isForbidden = [](unsigned char character) {
    return character < ' ' || character == 0x7F || character == '/' || character == '+' || character == '#';
  };
  return !text.empty() && !text.starts_with('$') && std::ranges::none_of(text, isForbidden);
}

MqttConfiguration readMqtt(const SettingsTable& table, Diagnostics& diagnostics) {
  MqttConfiguration mqtt{.where = table.where()};
  readBroker(table, mqtt, diagnostics);
  mqtt.name = readTopicLevel(table, "name", "", diagnostics);
  mqtt.group = readTopicLevel(table, "group", "stc", diagnostics);
  mqtt.format = table.choice("format", {"json", "sparkplug"}).value_or("json");
  mqtt.publish = readVariables(table, "publish", diagnostics);
  mqtt.writable = readVariables(table, "writable", diagnostics);
  mqtt.acknowledge = table.boolean("acknowledge").value_or(false);
  mqtt.qos = table.integer("qos", 0, 1).value_or(0);
  if (mqtt.qos != 0 && mqtt.format != "json") {
    diagnostics.report(code::hardwareSetting, table.where("qos"),
                       "Sparkplug sends its values with QoS 0; remove `qos`");
  }
  mqtt.backlog = table.integer("backlog", 0, 10'000'000).value_or(100'000);
  mqtt.heartbeat = readInterval(table, "heartbeat", diagnostics).value_or(500 * nanoseconds::millisecond);
  if (mqtt.heartbeat < 100 * nanoseconds::millisecond) {
    diagnostics.report(code::hardwareSetting, table.where("heartbeat"), R"(`heartbeat` is at least "100ms")");
  }
  if (const std::optional<SettingsTable> metrics = table.table("metrics")) {
    mqtt.metricsAddress = readListeningAddress(*metrics, diagnostics);
    mqtt.metricsPort = metrics->integer("port", 1, UINT16_MAX).value_or(9464);
  }
  for (const SettingsTable& entry : table.tables("device")) {
    Peer peer = readPeer(entry, diagnostics);
    if (!peer.name.empty() && std::ranges::count(mqtt.peers, peer.name, &Peer::name) > 0) {
      diagnostics.report(code::hardwareSetting, peer.where, "the PLC `{}` is listed twice; join the two maps",
                         peer.name);
    }
    mqtt.peers.push_back(std::move(peer));
  }
  return mqtt;
}

} // namespace stc::project
